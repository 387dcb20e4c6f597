import { clientOf, useApi } from '../../support/api';
import { startServer, type ServerProcess } from '../../support/server-process';

const api = useApi();
const servers: ServerProcess[] = [];
const start = async () => {
  const { serverUrl, ownerUrl } = api.database;
  const server = await startServer({ DATABASE_URL: serverUrl, ANNALS_OWNER_URL: ownerUrl, ANNALS_DEMO: '0' });
  servers.push(server);
  return server;
};
afterAll(() => Promise.all(servers.map((server) => server.kill())));

test('concurrent retries to two processes, and one after a restart, write once', async () => {
  const { name, session } = api.space();
  const create = ({ url }, key) =>
    clientOf(url, { 'x-annals-space': name }).data(`mutation {
      createDoctor(input: { name: "A" }, commit: { idempotencyKey: "${key}" }) { commit { number } record { id } }
    }`);
  const other = await start();
  const keys = ['a', 'b', 'c', 'd', 'e'];
  const answers = await Promise.all(
    keys.map((key) => Promise.all([api, other, other, api].map((server) => create(server, key)))),
  );
  await other.kill();
  const restarted = await start();
  for (const [index, key] of keys.entries())
    expect(answers[index]).toEqual(Array(4).fill(await create(restarted, key)));
  expect((await session.commitAt()).number).toBe(keys.length);
}, 90_000);
