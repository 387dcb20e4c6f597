import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { createDatabase, type TestDatabase } from '../support/database';
import { until } from '../support/embedded-sandbox';
import { startServer, type ServerProcess } from '../support/server-process';
import { sql } from '../support/sql';
import { bearer, post, SECRET, statusOf, WRITE } from './requests';

let database: TestDatabase;
let server: ServerProcess;
beforeEach(async () => {
  database = await createDatabase();
});
afterEach(async () => {
  await server.kill();
  await database.drop();
});

async function start(env: Record<string, string>) {
  const urls = { DATABASE_URL: database.serverUrl, ANNALS_OWNER_URL: database.ownerUrl };
  server = await startServer({ ...urls, ANNALS_DEMO: '0', ...env });
  return server.url;
}

/** A request that the server has taken, and whose body it is waiting for. */
async function begin(url: string) {
  const headers = { 'content-type': 'application/json', expect: '100-continue' };
  const pending = request(url, { method: 'POST', headers });
  await once(pending, 'continue');
  return pending;
}

test('SIGTERM answers requests in flight, refuses new ones, and cuts off one that never ends', async () => {
  const url = await start({ ANNALS_DRAIN_MS: '3000' });
  const [finishing, stuck] = [await begin(url), await begin(url)];
  const cutOff = once(stuck, 'error');
  const exit = server.terminate();
  await until(async () => (await statusOf(url, '/readyz')) === 503);
  expect(await statusOf(url, '/healthz')).toBe(200);
  expect(await post(url)).toMatchObject({ status: 503, code: 'UNAVAILABLE' });

  const [response] = await once(finishing.end(JSON.stringify({ query: WRITE })), 'response');
  expect(await json(response)).toEqual({ data: { putDoctor: { commit: { author: null } } } });
  expect(await exit).toBe(0);
  expect(await cutOff).toMatchObject([{ code: 'ECONNRESET' }]);
  expect(JSON.parse(server.output.stderr)).toMatchObject({ level: 40, unfinished: 1 });
});

test('readiness follows the database, and the logs locate faults without tokens or values', async () => {
  const url = await start({
    ANNALS_JWT_SECRET: SECRET,
    ANNALS_LOG_LEVEL: 'debug',
    ANNALS_LIMIT_BODY_BYTES: '999',
  });
  const token = await bearer({ sub: 'Zq-subject' });
  const put = (name: string) =>
    `mutation Zq { putDoctor(key: "Zq-key", input: { name: "${name}" }) { __typename } }`;
  await sql(
    database.superuserUrl,
    `ALTER TABLE annals.doctor_versions ADD CONSTRAINT no_row CHECK (name <> 'Zq-row'),
       ADD CONSTRAINT no_cast CHECK (CASE WHEN name = 'Zq-cast' THEN name::int > 0 ELSE true END)`,
  );
  expect((await post(url, token, put('Zq-fine'))).code).toBeUndefined();
  for (const name of ['Zq-row', 'Zq-cast'])
    expect((await post(url, token, put(name))).code).toBe('INTERNAL_SERVER_ERROR');
  expect((await post(url, token, put('Zq'.repeat(999)))).status).toBe(413);
  expect((await post(`${url}?query=Zq`, token, '{ "Zq')).status).toBe(400);
  expect((await post(`${url}/Zq`, token)).status).toBe(404);
  expect((await post(url, { authorization: 'Bearer Zq' })).status).toBe(401);

  const name = new URL(database.serverUrl).pathname.slice(1);
  await sql(
    database.superuserUrl,
    `REVOKE CONNECT ON DATABASE ${name} FROM ${new URL(database.serverUrl).username}`,
  );
  await sql(
    database.superuserUrl,
    `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}' AND application_name = 'annals'`,
  );
  expect([await statusOf(url, '/readyz'), await statusOf(url, '/healthz')]).toEqual([503, 200]);
  await sql(database.superuserUrl, `GRANT CONNECT ON DATABASE ${name} TO PUBLIC`);
  expect(await statusOf(url, '/readyz')).toBe(200);

  expect(await server.terminate()).toBe(0);
  const { stdout, stderr } = server.output;
  for (const secret of ['Zq', SECRET, ...token.authorization.slice(7).split('.')])
    expect(stdout + stderr).not.toContain(secret);
  const lines = stderr
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.filter(({ level }) => level > 30)).toMatchObject([
    { level: 50, error: { code: '23514', table: 'doctor_versions', constraint: 'no_row' } },
    { level: 50, error: { code: '22P02', stack: expect.any(Array) } },
    { level: 40, error: { code: 'UNAVAILABLE' } },
  ]);
  expect(lines).toContainEqual(expect.objectContaining({ level: 20, route: '/graphql', status: 401 }));
});
