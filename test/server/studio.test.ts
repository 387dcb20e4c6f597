import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { readSettings } from '../../src/cli/settings';
import { serve } from '../../src/index';
import { allowedOrigins } from '../../src/server/serve-options';
import { useApi } from '../support/api';
import { post } from './requests';

const api = useApi();
const STUDIO = 'https://studio.apollographql.com';

afterEach(() => jest.restoreAllMocks());
const setEnv = (variables: object) => jest.replaceProperty(process, 'env', { ...process.env, ...variables });

test('Sandbox passes the preflight, introspects and queries', async () => {
  const preflight = (origin: string) =>
    fetch(api.url, {
      method: 'OPTIONS',
      headers: {
        origin,
        'access-control-request-method': 'POST',
        'access-control-request-private-network': 'true',
      },
    });
  const allowed = { 'access-control-allow-origin': STUDIO };
  const { status, headers } = await preflight(STUDIO);
  expect(status).toBe(204);
  expect(Object.fromEntries(headers)).toMatchObject({
    ...allowed,
    'access-control-allow-private-network': 'true',
  });
  expect((await preflight('https://other.example')).headers.has('access-control-allow-private-network')).toBe(
    false,
  );

  const introspection = getIntrospectionQuery({ specifiedByUrl: true, inputValueDeprecation: true });
  const { data } = await post(api.url, { origin: STUDIO }, introspection);
  expect(buildClientSchema(data).getType('Doctor')).toBeDefined();
  expect(await post(api.url, { origin: STUDIO })).toMatchObject({ headers: allowed, data: { commit: null } });
});

test('Sandbox is allowed unasked only on loopback, outside production, with no list of origins', () => {
  const originsFor = (list: string) => allowedOrigins(readSettings({ ANNALS_CORS_ORIGINS: list }).server);
  expect(originsFor('')).toEqual([STUDIO]);
  expect(originsFor('none')).toEqual([]);
  expect(originsFor('https://app.example')).toEqual(['https://app.example']);
  expect(allowedOrigins({ host: '0.0.0.0' })).toEqual([]);
  setEnv({ NODE_ENV: 'production' });
  expect(originsFor('')).toEqual([]);
});

test.each([
  [{ APOLLO_KEY: '', APOLLO_GRAPH_REF: '' }, 0],
  [{ APOLLO_KEY: 'service:test:key', APOLLO_GRAPH_REF: 'test@current' }, 1],
])('with %j, Apollo gets %i reports and no client gets a trace', async (variables, reports) => {
  // Apollo Server reports through the global fetch, so with that replaced nothing leaves the process.
  const outgoing = jest.spyOn(globalThis, 'fetch').mockImplementation(async () => new Response('{}'));
  setEnv(variables);
  const server = await serve(api.annals, { port: 0 });
  const answer = await post(server.url, { 'apollo-federation-include-trace': 'ftv1' });
  await server.stop();
  expect(answer).toMatchObject({ status: 200, extensions: undefined });
  expect(outgoing).toHaveBeenCalledTimes(reports);
});
