import { Client, fetchExchange } from '@urql/core';
import { useApi } from '../support/api';

const api = useApi();

test('urql, which sends queries by GET, works with only a URL', async () => {
  const client = new Client({ url: api.url, exchanges: [fetchExchange] });
  const { data, error } = await client.query('{ doctors { totalCount } }', {});
  expect(error).toBeUndefined();
  expect(data).toEqual({ doctors: { totalCount: 0 } });
});
