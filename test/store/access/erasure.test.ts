import { Annals, migrate } from '../../../src/index';
import { useApi } from '../../support/api';
import { createDatabase } from '../../support/database';
import { sql } from '../../support/sql';
import { codeOf, Dose, entities, keysOf, Link, Note, Room, ward, year } from './ward';

const api = useApi({ entities });
const asked = { reason: 'asked' };

async function tablesHolding(text: string, url = api.database.superuserUrl) {
  const tables = await sql<{ name: string }>(
    url,
    "SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables WHERE schemaname = 'annals'",
  );
  const searches = tables.map(
    ({ name }) => `SELECT '${name}' AS name FROM ${name} t WHERE strpos(t::text, $1) > 0`,
  );
  return (await sql(url, `${searches.join(' UNION ')} ORDER BY 1`, [text])).map(({ name }) => name);
}

async function noted() {
  const space = ward(api);
  const text = `private-${space.name}`;
  await space.admin.put(Note, 'n', { owner: 'ann', body: `${text} 1`, code: text });
  await space.admin.put(Link, 'l', { followed: 'n', pinned: 'n' });
  await space.admin.update(Note, 'n', { body: `${text} 2` });
  return { ...space, text };
}

test('an erasure is a commit that leaves the text in no table', async () => {
  const { admin, text } = await noted();
  for (const reason of [undefined, ' '])
    expect(await codeOf(admin.erase('Note:n', { reason }))).toBe('BAD_USER_INPUT');
  const dry = await admin.erase('Note:n', { ...asked, dryRun: true });
  expect(dry).toMatchObject({ commit: null, outcomes: [{ operation: 'ERASE', changes: [] }] });
  expect(await tablesHolding(text)).toEqual(['annals.note_current', 'annals.note_versions']);

  expect((await admin.erase('Note:n', asked)).commit).toMatchObject({ number: 4, reason: 'asked' });
  expect(await tablesHolding(text)).toEqual([]);
  expect((await admin.erase('Note:n', asked)).commit).toBeNull();
});

test('history keeps the outline, and every way to the content reads null', async () => {
  const { admin } = await noted();
  await admin.erase('Note:n', asked);
  const { nodes } = await admin.history('Note:n');
  expect(nodes.map(({ operation }: any) => operation)).toEqual(['CREATE', 'UPDATE', 'ERASE']);
  for (const revision of nodes)
    expect(await Promise.all([revision.record(), revision.cid(), revision.changes()])).toEqual([
      null,
      null,
      [],
    ]);

  const link = await admin.get(Link, 'l', { asOf: 2 });
  const reads = [{}, { asOf: 1 }, { version: 2 }].map((options) => admin.get(Note, 'n', options));
  expect(await Promise.all([...reads, link.pinned.load(), link.followed.load()])).toEqual(
    Array(5).fill(null),
  );
  expect(keysOf(await admin.list(Note, { asOf: 3 }))).toEqual([]);
  expect(keysOf(await admin.list(Link, { where: { pinned: {} } }))).toEqual([]);
  expect(await admin.diff('Note:n', { from: 1, to: 3 })).toEqual([]);
  expect(await admin.blame('Note:n', { asOf: 3 })).toEqual([]);
});

test('it clears every period, and a record that was deleted', async () => {
  const { name, admin } = ward(api);
  const text = `private-${name}`;
  await admin.put(Dose, 'd', { amount: 1, drug: text }, year(2020, 2021));
  await admin.put(Dose, 'd', { amount: 2, drug: text }, year(2022));
  await admin.put(Room, 'r', { name: text });
  await admin.delete(Room, 'r');
  for (const id of ['Dose:d', 'Room:r']) await admin.erase(id, asked);

  expect(await tablesHolding(text)).toEqual([]);
  for (const asOf of [2, undefined]) expect((await admin.timeline(Dose, 'd', { asOf })).nodes).toEqual([]);
  await admin.put(Dose, 'd', { amount: 3, drug: 'new' }, year(2023));
  expect((await admin.timeline(Dose, 'd')).nodes).toHaveLength(1);
});

test('nothing brings the content back, but the key can be used and erased again', async () => {
  const { admin, text } = await noted();
  await admin.erase('Note:n', asked);
  expect(await codeOf(admin.revert('Note:n', 1))).toBe('BAD_USER_INPUT');
  for (const number of [1, 3, 4]) expect(await codeOf(admin.revertCommit(number))).toBe('VERSION_CONFLICT');

  const { record } = await admin.create(Note, { owner: 'bob', code: text }, { key: 'n' });
  expect(record).toMatchObject({ version: 4, body: null });
  expect(await (await admin.get(Link, 'l')).pinned.load()).toBeNull();
  const stalePin = { pinned: { key: 'n', version: 1, allowStale: true } };
  expect(await codeOf(admin.create(Link, stalePin))).toBe('NOT_FOUND');
  await admin.revertCommit(2);
  await admin.revertCommit(5);
  await admin.erase('Note:n', asked);
  expect(await tablesHolding(text)).toEqual([]);
});

test.each(['serverUrl', 'ownerUrl'] as const)('%s cannot clear content without an erasure', async (role) => {
  const { name, admin, text } = await noted();
  const run = (statement: string) => sql(api.database[role], statement, [name]);
  const update = (set: string) => run(`UPDATE annals.note_versions SET ${set} WHERE space = $1`);
  const refused = { code: '42501' };
  await expect(run("SELECT annals.erase('note', $1, 'n')")).rejects.toMatchObject(refused);
  await expect(update('owner = NULL, body = NULL, code = NULL, _salt = NULL')).rejects.toMatchObject(refused);
  expect((await admin.get(Note, 'n', { version: 1 })).code).toBe(text);

  await admin.erase('Note:n', asked);
  for (const set of ["body = 'forged'", "_changed = '{code}'", '_digest = NULL'])
    await expect(update(set)).rejects.toMatchObject(refused);
});

test('it works where one role owns and serves', async () => {
  const database = await createDatabase();
  const options = { entities, databaseUrl: database.ownerUrl };
  await migrate(options);
  const annals = await Annals.open(options);
  try {
    await annals.session().put(Room, 'r', { name: 'private' });
    await annals.session().erase('Room:r', asked);
    expect(await tablesHolding('private', database.superuserUrl)).toEqual([]);
  } finally {
    await annals.close();
    await database.drop();
  }
});
