import { createHash } from 'node:crypto';
import { Appointment, Doctor, clinicEntities } from '../../../src/clinic/entities';
import { Annals } from '../../../src/index';
import { useApi } from '../../support/api';
import { sql } from '../../support/sql';

const api = useApi();
const startsAt = '2025-01-01T00:00:00Z';
const outcomes = async (writes) =>
  (await Promise.allSettled(writes)).map((each: any) => each.reason?.code ?? each.value.commit?.number);
const transactions = async (space) =>
  (
    await sql(api.database.ownerUrl, 'SELECT DISTINCT xmin::text FROM annals.commits WHERE space = $1', [
      space,
    ])
  ).length;

test('waiting writes share a transaction, and each keeps its own commit and failure', async () => {
  const { session, name } = api.space();
  expect(
    await outcomes([
      session.put(Doctor, 'a', { name: 'A', email: 'e' }),
      session.put(Doctor, 'b', { name: 'B', email: 'e' }),
      session.put(Doctor, 'c', { name: '\0' }),
      session.put(Doctor, 'd', { name: 'D' }, { dryRun: true }),
      session.create(Appointment, { startsAt, doctor: 'd' }),
      session.create(Appointment, { startsAt, doctor: 'a' }),
      session.delete(Doctor, 'a'),
      session.update(Doctor, 'a', { name: 'X' }, { expectedVersion: 1 }),
      session.update(Doctor, 'a', { name: 'Y' }, { expectedVersion: 1 }),
    ]),
  ).toEqual([
    1,
    'UNIQUE_VIOLATION',
    'BAD_USER_INPUT',
    undefined,
    'NOT_FOUND',
    2,
    'STILL_REFERENCED',
    3,
    'VERSION_CONFLICT',
  ]);
  expect(await transactions(name)).toBe(1);
});

test('a write that only PostgreSQL refuses fails alone, and its neighbours still share transactions', async () => {
  const { session, name } = api.space();
  const incompressible = createHash('shake256', { outputLength: 6000 }).digest('base64');
  const results = await outcomes(
    Array.from({ length: 32 }, (_, n) => session.create(Doctor, { name: n === 9 ? incompressible : 'A' })),
  );
  expect(results).toEqual(
    Array.from({ length: 31 }, (_, n): unknown => n + 1).toSpliced(9, 0, 'BAD_USER_INPUT'),
  );
  expect(await transactions(name)).toBe(5);
});

test('a payload is the live view at its own commit, whatever its group wrote next', async () => {
  const { session } = api.space();
  const [, { record }] = await Promise.all([
    session.put(Doctor, 'a', { name: 'Then' }),
    session.put(Appointment, 'v', { startsAt, doctor: 'a' }),
    session.put(Doctor, 'a', { name: 'Later' }),
    session.delete(Appointment, 'v'),
  ]);
  const doctor = await record.doctor.load();
  expect([record.id, doctor.name]).toEqual(['Appointment:v', 'Then']);
  expect((await doctor.appointments.list()).nodes).toHaveLength(1);
});

test("commit times come from the database's clock, and increase even when it steps back", async () => {
  const setClock = (time) =>
    sql(
      api.database.ownerUrl,
      `CREATE OR REPLACE FUNCTION annals.clock_timestamp() RETURNS timestamptz LANGUAGE sql AS $$ SELECT timestamptz '${time}' $$`,
    );
  await setClock('2001-01-01T00:00:00.999999Z');
  const databaseUrl = `${api.database.serverUrl}?options=${encodeURIComponent('-c search_path=annals,pg_catalog')}`;
  const annals = await Annals.open({ entities: clinicEntities, databaseUrl });
  try {
    const write = async () => (await annals.session().create(Doctor, { name: 'A' })).commit.at;
    expect(await write()).toBe('2001-01-01T00:00:00.999999Z');
    await setClock('2000-01-01T00:00:00Z');
    expect(await Promise.all([write(), write()])).toEqual([
      '2001-01-01T00:00:01.000000Z',
      '2001-01-01T00:00:01.000001Z',
    ]);
    expect((await annals.session({ space: 'default' }).list(Doctor)).nodes).toHaveLength(3);
  } finally {
    await annals.close();
  }
});
