import { readSettings } from '../../src/cli/settings';
import { serve } from '../../src/index';
import { SECRET } from './requests';

test.each([
  [{ HOST: '0.0.0.0' }, 'ANNALS_ALLOW_UNAUTHENTICATED_NETWORK_ACCESS=1'],
  [{ HOST: '::', ANNALS_ALLOW_UNAUTHENTICATED_NETWORK_ACCESS: '0' }, 'would be an admin'],
  [{ HOST: '127.example' }, 'would be an admin'],
  [{ ANNALS_ALLOW_UNAUTHENTICATED_NETWORK_ACCESS: 'maybe' }, 'one of 1'],
  [{ ANNALS_JWT_SECRET: 'short' }, 'too short'],
  [{ ANNALS_JWT_SECRET: SECRET, ANNALS_JWKS_URL: 'https://id.example' }, 'one kind of key'],
  [{ ANNALS_JWT_ISSUER: 'us' }, 'one kind of key'],
  [{ ANNALS_JWKS_URL: 'http://id.example' }, 'https'],
  [{ ANNALS_CORS_ORIGINS: '*' }, 'not an origin'],
  [{ ANNALS_CORS_ORIGINS: 'https://a.example, https://b.example/' }, '"https://b.example/"'],
  [{ ANNALS_LIMIT_PAGESIZE: '5' }, 'ANNALS_LIMIT_PAGE_SIZE'],
  [{ ANNALS_LIMIT_DEPTH: '0' }, 'ANNALS_LIMIT_DEPTH is "0"'],
  [{ ANNALS_LIMIT_BODY_BYTES: '1mb' }, 'ANNALS_LIMIT_BODY_BYTES is "1mb"'],
  [{ ANNALS_LOG_LEVEL: 'loud' }, 'debug'],
])('%j is refused', (env, message) => {
  expect(() => readSettings(env)).toThrow(message);
});

test.each([{ ANNALS_JWT_SECRET: SECRET }, { ANNALS_ALLOW_UNAUTHENTICATED_NETWORK_ACCESS: '1' }])(
  '%j permits another address',
  (env) => {
    expect(readSettings({ HOST: '0.0.0.0', ...env }).server.host).toBe('0.0.0.0');
  },
);

test('limits are read by their names', () => {
  const { limits } = readSettings({ ANNALS_LIMIT_REQUESTS_PER_SECOND: '5', ANNALS_LIMIT_COST: '9' });
  expect(limits).toEqual({ requestsPerSecond: 5, cost: 9 });
});

// With no model to serve, these could not get as far as listening even if the guard were gone.
test.each(['0.0.0.0', ''])('serve refuses the address %j with no authentication', async (host) => {
  await expect(serve(undefined as any, { host })).rejects.toThrow('would be an admin');
});
