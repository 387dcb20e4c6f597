import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { DEMO_HISTORY } from '../../src/clinic/demo-history';
import { clientOf } from '../support/api';
import { createDatabase, type TestDatabase } from '../support/database';
import { EmbeddedSandbox, until } from '../support/embedded-sandbox';
import { failedStart, startServer, type ServerProcess } from '../support/server-process';

const WRITE = 'mutation { putDoctor(key: "new", input: { name: "New" }) { commit { number } } }';
const cleanUps: (() => Promise<unknown>)[] = [];

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function start(env: Record<string, string>): Promise<ServerProcess> {
  const server = await startServer(env);
  cleanUps.push(server.kill);
  return server;
}

async function emptyDatabase(): Promise<TestDatabase> {
  const database = await createDatabase();
  cleanUps.push(() => database.drop());
  return database;
}

async function holdPort() {
  const holder = createServer().listen(0, '127.0.0.1');
  await once(holder, 'listening');
  const release = () => new Promise((resolve) => holder.close(resolve));
  cleanUps.push(release);
  return { port: (holder.address() as AddressInfo).port, release };
}

async function tryPrintedQuery({ url, output }: ServerProcess) {
  const printed = () => /-d '(.*)'\n/.exec(output.stdout)?.[1];
  await until(() => printed() !== undefined);
  return clientOf(url).data(JSON.parse(printed()!).query);
}

async function expectOneLine(env: Record<string, string>, cause: RegExp) {
  const { code, stdout, stderr } = await failedStart({ ANNALS_DEMO: '0', ...env });
  expect({ code, stdout, lines: stderr.trimEnd().split('\n') }).toEqual({
    code: 1,
    stdout: '',
    lines: [expect.stringMatching(cause)],
  });
}

test('the embedded database serves the demo, survives kill -9, and stops on Ctrl-C', async () => {
  const sandbox = new EmbeddedSandbox();
  cleanUps.push(() => sandbox.remove());
  const env = { ANNALS_DATA_DIR: sandbox.dataDir };

  const first = await start(env);
  const demo = await tryPrintedQuery(first);
  expect(demo.appointment).toMatchObject({
    doctor: { phone: '555-0199' },
    asBooked: { phone: '555-0100' },
    rate: { amount: '100.00' },
  });
  await clientOf(first.url).data(WRITE);
  await first.kill();

  const second = await start(env);
  expect(await tryPrintedQuery(second)).toEqual(demo);
  expect(await clientOf(second.url).data('{ commit { number } doctor(key: "new") { name } }')).toEqual({
    commit: { number: DEMO_HISTORY.length + 1 },
    doctor: { name: 'New' },
  });

  expect(existsSync(sandbox.pidFile)).toBe(true);
  expect(await second.stop()).toBe(0);
  expect(existsSync(sandbox.pidFile)).toBe(false);
  expect(second.output.stderr).toBe('');
});

test('DATABASE_URL works with one role, and ANNALS_DEMO=0 leaves it empty', async () => {
  const server = await start({ DATABASE_URL: (await emptyDatabase()).ownerUrl, ANNALS_DEMO: '0' });
  expect(await tryPrintedQuery(server)).toEqual({ commit: null });
  expect(await clientOf(server.url).data(WRITE)).toEqual({ putDoctor: { commit: { number: 1 } } });
  expect(await server.stop()).toBe(0);
});

describe('a start that fails gives its cause in one line', () => {
  test('a role that may not migrate', async () => {
    const { serverUrl } = await emptyDatabase();
    await expectOneLine({ DATABASE_URL: serverUrl }, /^annals: .*permission denied.*ANNALS_OWNER_URL/);
  });

  test('a port in use', async () => {
    const [{ port }, { ownerUrl }] = await Promise.all([holdPort(), emptyDatabase()]);
    await expectOneLine(
      { DATABASE_URL: ownerUrl, PORT: `${port}` },
      RegExp(`^annals: Port ${port} is in use`),
    );
  });

  test('an unreachable database, without its password', async () => {
    const { port, release } = await holdPort();
    await release();
    await expectOneLine(
      { DATABASE_URL: `postgres://someone:secret@127.0.0.1:${port}/annals` },
      RegExp(`^(?!.*secret)annals: Cannot connect to PostgreSQL at 127.0.0.1:${port}: .*ECONNREFUSED`),
    );
  });
});
