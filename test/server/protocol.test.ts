import { createHash } from 'node:crypto';
import { getIntrospectionQuery } from 'graphql';
import { clientOf } from '../support/api';
import { bearer, post, READ, SECRET, WRITE } from './requests';
import { useServers } from './serving';

const start = useServers({ open: { limits: { requestsPerSecond: 100_000 } } });
const LARGE = getIntrospectionQuery();

const get = (url: string, parameters: Record<string, string>, headers = {}) =>
  fetch(`${url}?${new URLSearchParams(parameters)}`, {
    headers: { 'apollo-require-preflight': 'true', ...headers },
  });

test('GET runs a query, and refuses a mutation', async () => {
  const { url } = await start();
  expect(await (await get(url, { query: '{ __typename }' })).json()).toEqual({
    data: { __typename: 'Query' },
  });
  expect((await get(url, { query: WRITE })).status).toBe(405);
});

test('an ETag gives 304 until the answer changes, and never without the right to it', async () => {
  const { url } = await start({ jwt: { secret: SECRET } });
  const caller = await bearer();
  const etag = (await get(url, { query: READ }, caller)).headers.get('etag')!;
  const statusWith = async (held: string, headers = {}) =>
    (await get(url, { query: READ }, { ...headers, 'if-none-match': held })).status;
  for (const held of [etag, `"other", ${etag}`, etag.slice(2)])
    expect(await statusWith(held, caller)).toBe(304);
  expect(await statusWith(etag)).toBe(401);
  await clientOf(url, caller).data(WRITE);
  expect(await statusWith(etag, caller)).toBe(200);
});

test.each([
  ['large', 'gzip, br', 'gzip'],
  ['large', 'identity', null],
  ['large', 'gzip;q=0', null],
  ['small', 'gzip', null],
])('a %s answer for "%s" has the encoding %s', async (size, accepted, encoding) => {
  const { url } = await start();
  const response = await get(
    url,
    { query: size === 'large' ? LARGE : READ },
    { 'accept-encoding': accepted },
  );
  expect(response.headers.get('content-encoding')).toBe(encoding);
  expect(Object.keys((await response.json()) as object)).toEqual(['data']);
});

test('nothing is for shared caches', async () => {
  const { url } = await start({ jwt: { secret: SECRET } });
  const caller = await bearer();
  const { headers } = await get(url, { query: READ }, caller);
  expect(headers.get('cache-control')).toBe('private, no-cache');
  expect(headers.get('vary')).toBe('Origin, Accept, Authorization, Cookie, X-Annals-Space, Accept-Encoding');
  expect((await post(url, caller)).headers['cache-control']).toBe('no-store');
  const failures = [get(url, { query: '{' }, caller), get(url, { query: READ }), get(`${url}/none`, {})];
  for (const failure of await Promise.all(failures))
    expect(failure.headers.get('cache-control')).toBe('no-store');
});

describe('a persisted query', () => {
  const byHash = async (url: string, text: string, more = {}): Promise<any> => {
    const sha256Hash = createHash('sha256').update(text).digest('hex');
    const extensions = JSON.stringify({ persistedQuery: { version: 1, sha256Hash } });
    const { data, errors }: any = await (await get(url, { extensions, ...more })).json();
    return errors?.[0].extensions.code ?? data;
  };

  test('runs by its hash once it is sent, until newer ones push it out', async () => {
    const { url } = await start();
    const query = '{ __typename }';
    expect(await byHash(url, query)).toBe('PERSISTED_QUERY_NOT_FOUND');
    await byHash(url, query, { query });
    expect(await byHash(url, query)).toEqual({ __typename: 'Query' });
    for (let n = 0; n < 1000; n++) await byHash(url, `${query}#${n}`, { query: `${query}#${n}` });
    expect(await byHash(url, query)).toBe('PERSISTED_QUERY_NOT_FOUND');
  });

  test('is checked against the limits each time', async () => {
    const { url } = await start();
    const query = 'query ($n: Int) { doctors(first: $n) { nodes { name } } }';
    expect(await byHash(url, query, { query, variables: '{"n":1}' })).toHaveProperty('doctors');
    expect(await byHash(url, query, { variables: '{"n":1000000}' })).toBe('LIMIT_EXCEEDED');
  });
});

test.each([
  [{}, 200],
  [{ 'sec-fetch-site': 'same-origin' }, 200],
  [{ 'sec-fetch-site': 'cross-site' }, 400],
  [{ 'sec-fetch-site': 'same-site' }, 400],
])('a plain GET with %j gets %i, so that no foreign page can make one', async (headers, status) => {
  const { url } = await start();
  expect((await fetch(`${url}?query={__typename}`, { headers })).status).toBe(status);
});
