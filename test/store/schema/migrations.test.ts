import { clinicMigrations } from '../../../migrations/clinic';
import { engineMigrations } from '../../../migrations/engine';
import { Doctor, clinicEntities as entities } from '../../../src/clinic/entities';
import { Annals, migrate } from '../../../src/index';
import { Model } from '../../../src/model/model';
import { planMigration } from '../../../src/store/schema/plan-migration';
import { shapeOf } from '../../../src/store/schema/shape';
import { createDatabase } from '../../support/database';
import { sql } from '../../support/sql';

let database;
beforeEach(async () => {
  database = await createDatabase();
});
afterEach(() => database.drop());
const run = (options = {}) => migrate({ entities, databaseUrl: database.ownerUrl, ...options });
const rewrites = ['annals.commits', 'annals.shapes', 'annals.doctor_versions'].flatMap((table) => [
  `UPDATE ${table} SET ${table.endsWith('shapes') ? 'id = id' : 'space = space'}`,
  `DELETE FROM ${table}`,
  `TRUNCATE ${table} CASCADE`,
]);

test('the committed clinic migration matches the model', async () => {
  const statements: string[] = [];
  for (const Migration of clinicMigrations)
    await new Migration().up({ query: (text) => statements.push(text) } as any);
  const flat = (all) => all.map((text) => text.replace(/\s+/g, ' '));
  expect(flat(statements)).toEqual(flat(planMigration({}, shapeOf(new Model(entities))).statements));
});

test.each([
  ['committed', clinicMigrations],
  ['derived', undefined],
])('concurrent %s migrations run once', async (_, migrations) => {
  const applied = await Promise.all([1, 2, 3].map(() => run({ migrations })));
  expect(applied.map(({ length }) => length).sort()).toEqual([0, 0, engineMigrations.length + 1]);
});

test('migrations that fall short of the model are refused whole', async () => {
  await expect(run({ migrations: [] })).rejects.toThrow(
    /doctor: the entity is new.*annals migration generate/s,
  );
  await expect(Annals.open({ entities, databaseUrl: database.ownerUrl })).rejects.toThrow(
    'Call migrate() first',
  );
});

test('the server role has no right to change history', async () => {
  await run({ serverRole: new URL(database.serverUrl).username });
  for (const statement of rewrites)
    await expect(sql(database.serverUrl, statement)).rejects.toThrow('permission denied for table');
});

test('with one role, writes work and triggers keep history from its owner', async () => {
  await run();
  const annals = await Annals.open({ entities, databaseUrl: database.ownerUrl });
  await annals
    .session()
    .put(Doctor, 'a', { name: 'A' })
    .finally(() => annals.close());
  for (const statement of rewrites)
    await expect(sql(database.ownerUrl, statement)).rejects.toThrow('is append-only');
  expect(await sql(database.ownerUrl, 'SELECT space, name FROM annals.doctor_versions')).toEqual([
    { space: 'default', name: 'A' },
  ]);
});

test('real foreign keys stand behind follows and pins, within a space', async () => {
  await run();
  const insert = (table, space, columns, values) =>
    sql(
      database.ownerUrl,
      `INSERT INTO annals.${table}_versions
    (space, key, version, commit_number, _ordinal, _operation, _changed, ${columns}) VALUES ('${space}', 'a', 1, 1, 1, 'CREATE', '{}', ${values})`,
    );
  const pin = 'referrer_key, referrer_version';
  await insert('doctor', 's', 'name', "'A'");
  await expect(insert('appointment', 's', 'doctor_key', "'x'")).rejects.toMatchObject({ code: '23503' });
  await expect(insert('appointment', 't', 'doctor_key', "'a'")).rejects.toMatchObject({ code: '23503' });
  await expect(insert('appointment', 's', pin, "'a', 2")).rejects.toMatchObject({ code: '23503' });
  await insert('appointment', 's', pin, "'a', 1");
});
