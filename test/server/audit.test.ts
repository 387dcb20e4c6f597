import { auditServer } from 'graphql-http';
import { useApi } from '../support/api';

const api = useApi();

/** Apollo Server answers 400 to these, whatever the media type. */
const NOT_ALLOWED_BY_APOLLO = [
  'SHOULD use 200 status code on document parsing failure when accepting application/json',
  'SHOULD use 200 status code on document validation failure when accepting application/json',
  'SHOULD use a status code of 200 on variable coercion failure when accepting application/json',
];

test('every other MUST and SHOULD of the graphql-http audit passes', async () => {
  const results = (await auditServer({ url: api.url })).filter(({ name }) => /^(MUST|SHOULD)/.test(name));
  const failed = results.filter(({ status }) => status !== 'ok').map(({ name }) => name);
  expect(results.length).toBeGreaterThan(30);
  expect(failed.sort()).toEqual(NOT_ALLOWED_BY_APOLLO);
});
