import { Client, Pool } from 'pg';
import { resolveLimits } from '../../../src/model/limits';
import { Database } from '../../../src/store/database';
import { createDatabase, type TestDatabase } from '../../support/database';
import { until } from '../../support/embedded-sandbox';
import { sql } from '../../support/sql';

let created: TestDatabase;
let pool: Pool;
let database: Database;
let clock: jest.SpyInstance;

beforeAll(async () => {
  created = await createDatabase();
  await sql(created.ownerUrl, 'CREATE TABLE one AS SELECT 1');
});
afterAll(() => created.drop());

const text = 'SELECT pg_backend_pid(), 100 / $2::int, $1::text, pg_sleep($3) FROM one';
const read = (divisor: number, { space = 's', seconds = 0 } = {}) =>
  database.rows<[number, number]>({ text, values: [space, divisor, seconds] }).then(
    ([[backend, answer]]) => ({ backend, answer }),
    (error) => error,
  );
const backendsOf = async (reads: Promise<any>[]) =>
  new Set((await Promise.all(reads)).map(({ backend }) => backend)).size;

beforeEach(() => {
  pool = new Pool({ connectionString: created.ownerUrl, pipeline: true } as object);
  pool.on('error', () => undefined);
  database = new Database(pool, resolveLimits({ statementMs: 1500 }));
  // The clock stands still, so every statement counts as quick, however busy the machine is.
  clock = jest.spyOn(performance, 'now').mockReturnValue(1);
});
afterEach(async () => {
  clock.mockRestore();
  await pool.end();
});

test('reads share a connection once their statement has proved quick, eight at most', async () => {
  expect(await backendsOf([read(1), read(2)])).toBe(2);
  const reads = Array.from({ length: 9 }, (_, index) => read(index + 1));
  expect(await backendsOf(reads.slice(0, 8))).toBe(1);
  expect(await backendsOf(reads)).toBe(2);
  expect((await Promise.all(reads)).map(({ answer }) => answer)).toEqual([
    100, 50, 33, 25, 20, 16, 14, 12, 11,
  ]);
  expect(pool.idleCount).toBe(pool.totalCount);
});

test('spaces do not share', async () => {
  await read(1);
  expect(await backendsOf([read(1), read(1, { space: 't' })])).toBe(2);
});

test('a statement that was slow goes alone', async () => {
  let now = 0;
  clock.mockImplementation(() => (now += 100));
  await read(1);
  clock.mockImplementation(() => now);
  expect(await backendsOf([read(1), read(2)])).toBe(2);
});

test('a failure stays with its own read', async () => {
  await read(1);
  expect(await Promise.all([read(0), read(2), read(0), read(4)])).toMatchObject([
    { code: '22012' },
    { answer: 50 },
    { code: '22012' },
    { answer: 25 },
  ]);
});

test('behind a read that is cancelled, the others run again alone', async () => {
  const { backend } = await read(1);
  const slow = { seconds: 60 };
  const late = { details: { limit: 'statementMs' } };
  const answers = await Promise.all([read(1, slow), read(2, { seconds: 0.5 }), read(1, slow)]);
  expect(answers).toMatchObject([late, { answer: 50 }, late]);
  expect(answers[1].backend).not.toBe(backend);
  expect(
    await sql(
      created.ownerUrl,
      `SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()`,
    ),
  ).toEqual([]);
});

test('a read does not join a batch that has waited long for the pool', async () => {
  await read(1);
  const first = read(1);
  clock.mockReturnValue(1000);
  expect(await backendsOf([first, read(2)])).toBe(2);
});

test('if the first read fails to prepare the statement, the others run again', async () => {
  const { backend } = await read(1);
  await sql(created.superuserUrl, 'SELECT pg_terminate_backend($1)', [backend]);
  await until(() => pool.totalCount === 0);
  const blocker = new Client(created.ownerUrl);
  await blocker.connect();
  await blocker.query('BEGIN; LOCK one');

  const [first, second] = [read(1), read(2)];
  expect(await first).toMatchObject({ details: { limit: 'statementMs' } });
  await blocker.end();
  expect(await second).toMatchObject({ answer: 50 });
});
