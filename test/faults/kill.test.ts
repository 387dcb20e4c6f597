import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { clinicEntities as entities } from '../../src/clinic/entities';
import { Annals } from '../../src/index';
import { clientOf } from '../support/api';
import { EmbeddedSandbox, until } from '../support/embedded-sandbox';
import { startServer, type ServerProcess } from '../support/server-process';
import { sql } from '../support/sql';

const PARTS = ['a', 'b', 'c'];
const sandbox = new EmbeddedSandbox();
let database: Awaited<ReturnType<EmbeddedSandbox['open']>>;
let server: ServerProcess;
let annals: Annals;

beforeAll(async () => {
  database = await sandbox.open();
  await sql(database.superuserUrl, 'ALTER DATABASE annals SET synchronous_commit = off');
  server = await startServer(
    {
      DATABASE_URL: database.serverUrl,
      ANNALS_OWNER_URL: database.ownerUrl,
      ANNALS_LIMIT_IDLE_WRITER_MS: '2000',
    },
    'test/faults/start-with-pid.ts',
  );
  annals = await Annals.open({ entities, databaseUrl: database.serverUrl });
});

afterAll(async () => {
  await server?.kill();
  await annals?.close();
  await sandbox.remove();
});

function commit(url: string, space: string, name: string) {
  const changes = PARTS.map((part) => `{ putDoctor: { key: "${name}${part}", input: { name: "${name}" } } }`);
  return clientOf(url, { 'x-annals-space': space }).send(
    `mutation { commitChanges(changes: [${changes.join()}]) { commit { number } } }`,
  );
}

/** Eight clients that commit three records at a time, until they are stopped. */
function startLoad(url: string) {
  const space = randomUUID();
  const acknowledged: [number, string][] = [];
  const failures: string[] = [];
  let stopped = false;
  const clients = Array.from({ length: 8 }, async () => {
    while (!stopped) {
      const name = randomUUID();
      const { data, errors } = await commit(url, space, name).catch(() => ({
        errors: [{ extensions: { code: 'no answer' } }],
      }));
      if (errors) await sleep(20, failures.push(errors[0].extensions.code));
      else acknowledged.push([data.commitChanges.commit.number, name]);
    }
  });
  return {
    space,
    acknowledged,
    failures,
    async progress() {
      const goal = acknowledged.length + 40;
      await until(() => acknowledged.length >= goal);
    },
    async stop() {
      stopped = true;
      await Promise.all(clients);
    },
  };
}

async function expectIntact({ space, acknowledged }: ReturnType<typeof startLoad>) {
  const stored = await sql<{ number: number; names: string[] }>(
    database.superuserUrl,
    `SELECT c.number::int, array_agg(v.name::text) AS names FROM annals.commits c
     LEFT JOIN annals.doctor_versions v ON (v.space, v.commit_number) = (c.space, c.number)
     WHERE c.space = $1 GROUP BY 1 ORDER BY 1`,
    [space],
  );
  expect(stored).toEqual(
    stored.map(({ names }, index) => ({ number: index + 1, names: PARTS.map(() => names[0]) })),
  );
  expect(acknowledged.map(([number]) => [number, stored[number - 1]?.names[0]])).toEqual(acknowledged);
  expect(await annals.session({ space }).verify()).toMatchObject({ ok: true });
}

test('kill -9 of the server loses no acknowledged commit, and leaves none partial', async () => {
  const victim = await startServer({ DATABASE_URL: database.serverUrl, ANNALS_OWNER_URL: database.ownerUrl });
  const load = startLoad(victim.url);
  try {
    await load.progress();
  } finally {
    await victim.kill();
    await load.stop();
  }
  expect(await commit(server.url, load.space, 'after')).not.toHaveProperty('errors');
  await expectIntact(load);
});

test('kill -9 of PostgreSQL gives UNAVAILABLE, loses nothing, and the server recovers', async () => {
  const load = startLoad(server.url);
  try {
    await load.progress();
    // Its children go first, so that none flushes the log on its way out.
    const postmaster = sandbox.postmasterPid();
    const children = await sql<{ pid: number }>(
      database.superuserUrl,
      'SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()',
    );
    process.kill(postmaster, 'SIGSTOP');
    for (const pid of [...children.map((child) => child.pid), postmaster]) process.kill(pid, 'SIGKILL');
    await until(() => load.failures.length > 0);
    await load.progress();
  } finally {
    await load.stop();
  }
  expect(new Set(load.failures)).toEqual(new Set(['UNAVAILABLE']));
  await expectIntact(load);
});

test('a frozen server loses the lock of its space, and writes again once it thaws', async () => {
  const space = randomUUID();
  const doctor = entities.find(({ name }) => name === 'Doctor')!;
  await commit(server.url, space, 'first');
  const gate = new Client(database.superuserUrl);
  await gate.connect();
  await gate.query('BEGIN; SELECT FROM annals.spaces FOR UPDATE');
  const frozen = commit(server.url, space, 'frozen');
  const some = async (state: string) =>
    (await sql(database.superuserUrl, `SELECT FROM pg_stat_activity WHERE usename <> user AND ${state}`))
      .length > 0;
  await until(() => some(`wait_event_type = 'Lock'`));

  const pid = Number(/^pid (\d+)/m.exec(server.output.stdout)![1]);
  process.kill(pid, 'SIGSTOP');
  try {
    await gate.end();
    await until(() => some(`state = 'idle in transaction'`));
    expect((await annals.session({ space }).put(doctor, 'other', { name: 'B' })).commit!.number).toBe(2);
  } finally {
    process.kill(pid, 'SIGCONT');
  }
  expect((await frozen).errors[0].extensions).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    limit: 'idleWriterMs',
  });
  expect((await commit(server.url, space, 'thawed')).data.commitChanges.commit.number).toBe(3);
});
