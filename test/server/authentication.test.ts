import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, UnsecuredJWT } from 'jose';
import { jwtAuthenticator } from '../../src/server/auth/jwt';
import { bearer, inSeconds, post, SECRET, statusOf, WRITE } from './requests';
import { useServers } from './serving';

const start = useServers();
const jwt = { secret: SECRET };
const refused = (text: string) => ({
  status: 401,
  code: 'UNAUTHENTICATED',
  message: expect.stringContaining(text),
  headers: { 'www-authenticate': expect.stringMatching(/^Bearer/) },
});
afterEach(() => jest.useRealTimers());

test('the subject is the author, whatever the header says', async () => {
  const { url } = await start({ jwt });
  const { data } = await post(url, { ...(await bearer()), 'x-annals-author': 'bob' }, WRITE);
  expect(data.putDoctor.commit.author).toBe('ann');
});

test('roles and spaces come from the token', async () => {
  const { url } = await start({ jwt });
  const code = async (claims: object, space: string, query?: string) =>
    (await post(url, { ...(await bearer(claims)), 'x-annals-space': space }, query)).code;
  expect(await code({ roles: ['reader'] }, 'default')).toBeUndefined();
  expect(await code({ roles: ['reader'] }, 'default', WRITE)).toBe('FORBIDDEN');
  expect(await code({ roles: undefined }, 'default')).toBe('FORBIDDEN');
  expect(await code({}, 'north')).toBe('FORBIDDEN');
  expect(await code({ spaces: ['north'] }, 'default')).toBe('FORBIDDEN');
  for (const spaces of [['north'], ['*'], '*']) expect(await code({ spaces }, 'north')).toBeUndefined();
});

test('a token with a bad claim is refused, and the claim named', async () => {
  const { url } = await start({ jwt: { ...jwt, issuer: 'us', audience: 'annals' } });
  const good = { iss: 'us', aud: ['annals', 'other'] };
  expect((await post(url, await bearer(good))).status).toBe(200);
  const bad = {
    exp: [undefined, 'never'],
    nbf: [inSeconds(600)],
    sub: [undefined, '', 7],
    iss: [undefined, 'them'],
    aud: [undefined, 'other'],
    roles: ['admin', [1], null],
    spaces: ['north', {}, null],
  };
  for (const [claim, values] of Object.entries(bad)) {
    for (const value of values as unknown[])
      expect(await post(url, await bearer({ ...good, [claim]: value }))).toMatchObject(refused(`"${claim}"`));
  }
});

test('a missing, malformed, unsigned or wrongly signed token is refused, but probes need none', async () => {
  const { url } = await start({ jwt });
  const unsigned = new UnsecuredJWT({ sub: 'ann', exp: inSeconds(60) }).encode();
  expect(await post(url)).toMatchObject(refused('Send a token'));
  expect(await post(url, { authorization: 'Basic YTpi' })).toMatchObject(refused('Send a token'));
  for (const token of ['x', 'a.b.c', unsigned])
    expect(await post(url, { authorization: `Bearer ${token}` })).toMatchObject(refused('malformed'));
  expect(await post(url, await bearer({}, Buffer.from(`${SECRET}!`)))).toMatchObject(refused('not signed'));
  expect([await statusOf(url, '/healthz'), await statusOf(url, '/readyz')]).toEqual([200, 200]);
});

test('a verified token is remembered with its claims, but not past its expiry', async () => {
  const authenticate = await jwtAuthenticator(jwt);
  const exp = inSeconds(20);
  const request: any = { headers: await bearer({ exp, ward: 7 }) };
  const caller = await authenticate(request);
  expect(caller).toMatchObject({ claims: { ward: 7 }, expiresAt: new Date(exp * 1000) });
  expect(await authenticate(request)).toBe(caller);
  jest.useFakeTimers({ now: exp * 1000, doNotFake: ['performance', 'nextTick', 'queueMicrotask'] });
  await expect(authenticate(request)).rejects.toThrow('expired');
});

test('a JWKS verifies only its own keys, and is UNAVAILABLE while it is down', async () => {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const keys = JSON.stringify({ keys: [{ ...(await exportJWK(publicKey)), kid: 'one' }] });
  let up = false;
  const issuer = createServer((request, response) => (up ? response.end(keys) : request.socket.destroy()));
  await once(issuer.listen(0, '127.0.0.1'), 'listening');
  try {
    const jwksUrl = `http://127.0.0.1:${(issuer.address() as any).port}/`;
    const { url, logger } = await start({ jwt: { jwksUrl } });
    const signed = (kid: string) => bearer({}, privateKey, { alg: 'ES256', kid } as any);
    expect(await post(url, await signed('one'))).toMatchObject({ status: 503, code: 'UNAVAILABLE' });
    expect(logger.warn).toHaveBeenCalledTimes(1);
    up = true;
    expect(await post(url, await signed('one'))).toMatchObject({ status: 200, message: undefined });
    expect(await post(url, await signed('two'))).toMatchObject(refused('"kid"'));
    expect(await post(url, await bearer({}, Buffer.from(keys)))).toMatchObject(refused('not signed'));
  } finally {
    issuer.close().closeAllConnections();
  }
});

test('a function of your own names the caller, and its faults stay private', async () => {
  const callers: any = {
    good: { subject: 'robot', roles: ['admin'], spaces: ['own'] },
    old: { roles: ['admin'], expiresAt: new Date(0) },
  };
  const { url, logger } = await start({
    authenticate: ({ headers }) => {
      if (headers.key === 'fault') throw new TypeError('private\n    at private');
      return Promise.resolve(callers[String(headers.key)]);
    },
  });
  const { data } = await post(url, { key: 'good', 'x-annals-space': 'own' }, WRITE);
  expect(data.putDoctor.commit.author).toBe('robot');
  expect(await post(url)).toMatchObject(refused('missing'));
  expect(await post(url, { key: 'old' })).toMatchObject(refused('expired'));
  expect(await post(url, { key: 'fault' })).toMatchObject({ status: 500, message: 'Internal server error.' });
  const log = JSON.stringify(logger.error.mock.calls);
  expect(log).toMatch(/TypeError.*authentication\.test/);
  expect(log).not.toContain('at private');
  expect(log).not.toContain('"private');
});
