import { bearer, post, SECRET } from './requests';
import { useServers } from './serving';

const start = useServers();
const APP = 'https://app.example';
const ALLOW = 'access-control-allow-origin';

test('with no authentication, Host must be loopback', async () => {
  const { url } = await start();
  for (const host of ['localhost:1', 'LOCALHOST', '127.0.0.1', '[::1]:4000'])
    expect((await post(url, { host })).status).toBe(200);
  for (const host of ['other.example', '127.0.0.1.example', 'localhost.example:4000'])
    expect(await post(url, { host, origin: `http://${host}` })).toMatchObject({
      status: 403,
      code: 'FORBIDDEN',
    });
});

test.each([{}, { allowUnauthenticatedNetworkAccess: true }])(
  'with %j, only its own pages may call',
  async (options) => {
    const { url } = await start(options);
    expect((await post(url, { origin: new URL(url).origin })).status).toBe(200);
    for (const origin of [APP, 'null', 'http://127.0.0.1:1'])
      expect(await post(url, { origin })).toMatchObject({ status: 403, code: 'FORBIDDEN' });
  },
);

test.each([{ jwt: { secret: SECRET } }, { allowUnauthenticatedNetworkAccess: true }])(
  'set-up %# takes any Host',
  async (options) => {
    const { url } = await start(options);
    expect((await post(url, { host: 'api.example', ...(await bearer()) })).status).toBe(200);
  },
);

test('a listed origin passes the preflight and can read a refusal, and no other can', async () => {
  const { url } = await start({ jwt: { secret: SECRET }, corsOrigins: [APP] });
  const preflight = (origin: string) =>
    fetch(url, { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'POST' } });
  const { status, headers } = await preflight(APP);
  expect([status, headers.get(ALLOW)]).toEqual([204, APP]);
  expect(headers.get('access-control-allow-headers')).toMatch(
    /authorization.*x-annals-space,x-annals-author/,
  );
  expect(await post(url, { origin: APP })).toMatchObject({ status: 401, headers: { [ALLOW]: APP } });
  expect((await preflight('https://other.example')).headers.has(ALLOW)).toBe(false);
});

test('a listed origin works with no authentication too', async () => {
  const { url } = await start({ corsOrigins: [APP] });
  expect(await post(url, { origin: APP })).toMatchObject({ status: 200, headers: { [ALLOW]: APP } });
});
