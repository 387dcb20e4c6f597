import { randomUUID } from 'node:crypto';
import { Client } from 'pg';
import { DEMO_HISTORY } from '../../src/clinic/demo-history';
import { clientOf } from '../support/api';
import { createDatabase, type TestDatabase } from '../support/database';
import { until } from '../support/embedded-sandbox';
import { startServer, type ServerProcess } from '../support/server-process';
import { sql } from '../support/sql';

const PUT = `mutation ($key: String!, $name: String!, $version: Int, $reason: String) {
  putDoctor(key: $key, input: { name: $name }, expectedVersion: $version, commit: { reason: $reason }) {
    commit { number }
  }
}`;
const READ = 'query ($asOf: AsOf) { doctor(key: "a", asOf: $asOf) { name version } }';
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

let database: TestDatabase;
const servers: ServerProcess[] = [];

function clients(space: string = randomUUID()) {
  const both = servers.map(({ url }) => clientOf(url, { 'x-annals-space': space }));
  return (turn: number) => both[turn % 2]!;
}

beforeAll(async () => {
  database = await createDatabase();
  const env = { DATABASE_URL: database.serverUrl, ANNALS_OWNER_URL: database.ownerUrl };
  const starts = await Promise.allSettled(upTo(2).map(async () => servers.push(await startServer(env))));
  for (const start of starts) if (start.status === 'rejected') throw start.reason;
  // Holds a commit whose reason is "slow" after it has read the clock, for as long as a test holds lock 1.
  await sql(
    database.superuserUrl,
    `CREATE FUNCTION public.hold() RETURNS trigger LANGUAGE plpgsql
       AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
     CREATE CONSTRAINT TRIGGER hold AFTER INSERT ON annals.commits DEFERRABLE INITIALLY DEFERRED
       FOR EACH ROW WHEN (NEW.reason = 'slow') EXECUTE FUNCTION public.hold()`,
  );
});

afterAll(async () => {
  await Promise.all(servers.map((server) => server.kill()));
  await database.drop();
});

test('servers that start together migrate and load the demo once', async () => {
  const { commits } = await clients('default')(0).data('{ commits { nodes { reason } } }');
  expect(commits.nodes).toEqual(DEMO_HISTORY.map(({ reason }) => ({ reason })));
});

test('with two roles, servers stay connected as the restricted one only', async () => {
  await clients()(0).data(READ);
  const roles = await sql(
    database.superuserUrl,
    `SELECT DISTINCT usename FROM pg_stat_activity
     WHERE datname = current_database() AND application_name = 'annals'`,
  );
  expect(roles).toEqual([{ usename: new URL(database.serverUrl).username }]);
});

test('read, add one, write back loses no update', async () => {
  const on = clients();
  await on(0).data(PUT, { key: 'a', name: '0' });
  await Promise.all(
    upTo(6).map(async (writer) => {
      for (let added = 0; added < 5;) {
        const { name, version } = (await on(writer).data(READ)).doctor;
        const { errors } = await on(writer).send(PUT, { key: 'a', name: `${Number(name) + 1}`, version });
        if (errors) expect(errors[0].extensions.code).toBe('VERSION_CONFLICT');
        else added++;
      }
    }),
  );
  expect(await on(1).data(READ)).toEqual({ doctor: { name: '30', version: 31 } });
});

test('concurrent patches to different fields all survive', async () => {
  const on = clients();
  await on(0).data(PUT, { key: 'a', name: '0' });
  for (const round of upTo(5)) {
    await Promise.all(
      ['name', 'phone', 'email', 'specialty'].map((field, turn) =>
        on(turn).data(
          `mutation { updateDoctor(id: "Doctor:a", patch: { ${field}: "${round}" }) { __typename } }`,
        ),
      ),
    );
    const { doctor } = await on(round).data('{ doctor(key: "a") { name phone email specialty } }');
    expect(Object.values(doctor)).toEqual(Array(4).fill(`${round}`));
  }
});

test('commits and versions have no gap, with refusals among the writes', async () => {
  const on = clients();
  const answers = await Promise.all(
    upTo(90).map((n) => on(n).send(PUT, { key: 'a', name: `${n}`, version: n % 3 === 0 ? 999 : null })),
  );
  const { nodes } = (
    await on(0).data(`{ history(id: "Doctor:a", first: 100) {
      nodes { version commit { number at } record { ... on Doctor { name } } } } }`)
  ).history;
  expect(nodes.map((node: any) => [node.version, node.commit.number])).toEqual(upTo(60).map((n) => [n, n]));
  const times = nodes.map((node: any) => node.commit.at);
  expect(times).toEqual([...new Set(times)].sort());
  const stored = answers.map(({ data }) => data && nodes[data.putDoctor.commit.number - 1].record.name);
  expect(stored).toEqual(upTo(90).map((n) => (n % 3 === 0 ? null : `${n}`)));
});

test('an expectedVersion has exactly one winner', async () => {
  const on = clients();
  for (let version = 0; version < 8; version++) {
    const answers = await Promise.all(
      upTo(10).map((n) => on(n).send(PUT, { key: 'a', name: `${version}/${n}`, version })),
    );
    expect(answers.flatMap(({ errors = [] }) => errors).map((error) => error.extensions)).toMatchObject(
      Array(9).fill({ code: 'VERSION_CONFLICT', currentVersion: version + 1 }),
    );
    const winner = answers.findIndex(({ errors }) => !errors) + 1;
    expect((await on(version).data(READ)).doctor.name).toBe(`${version}/${winner}`);
  }
});

test('a write that one server acknowledged is seen at once by the other, under other reads', async () => {
  const on = clients();
  for (const version of upTo(30)) {
    const others = Promise.all(upTo(4).map((turn) => on(turn).data(READ)));
    await on(version).data(PUT, { key: 'a', name: `${version}` });
    expect((await on(version + 1).data(READ)).doctor).toEqual({ name: `${version}`, version });
    await others;
  }
});

test.each([
  ['a later commit', 1],
  ["a space's first commit", 0],
])('an as-of answer taken while %s is in flight stays the same', async (_, earlier) => {
  const on = clients();
  if (earlier) await on(0).data(PUT, { key: 'a', name: 'before' });
  const waiting = async () => {
    const blocked = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
    return (await sql(database.superuserUrl, blocked)).length;
  };
  const gate = new Client(database.superuserUrl);
  await gate.connect();
  let write, during, asOf;
  try {
    await gate.query('SELECT pg_advisory_lock(1)');
    write = on(0).data(PUT, { key: 'a', name: 'slow', reason: 'slow' });
    await until(async () => (await waiting()) === 1);
    asOf = (await gate.query(`SELECT to_json(clock_timestamp()) AS now`)).rows[0].now;
    expect((await on(1).data(READ)).doctor).toEqual(earlier ? { name: 'before', version: 1 } : null);

    let answered = false;
    during = on(1)
      .send(READ, { asOf })
      .finally(() => (answered = true));
    await until(async () => answered || (await waiting()) === 2);
  } finally {
    await gate.end();
  }
  await write;
  const after = await on(1).send(READ, { asOf });
  expect(after).toEqual({ data: { doctor: { name: 'slow', version: earlier + 1 } } });
  expect(await during).toEqual(after);
});
