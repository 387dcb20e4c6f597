import { Follows, Pinned, Stored } from '../../../src/index';
import { sql } from '../../support/sql';
import { entity, extended, useReleases } from './releases';

const { run, open, release, url } = useReleases();
const rows = (columns, table = 'item_current') =>
  sql(url(), `SELECT ${columns} FROM annals.${table} ORDER BY key, version`);
const verifies = async (session) => expect((await session.verify()).problem).toBeNull();
const nullable = true;

test('fills every type, but no tombstone, and the old release carries what it does not know', async () => {
  const fills = {
    text: "it's \\ `${x}`\r\n",
    int: 1,
    bigint: '9007199254740993',
    float: 1e21,
    boolean: false,
    decimal: '1.50',
    date: '2020-01-02',
    instant: '2020-01-02T03:04:05.000006Z',
    json: '7',
    uuid: '123e4567-e89b-12d3-a456-426614174000',
    'text[]': ['a"', "'"],
  };
  const Old = entity();
  const New = entity(
    Object.fromEntries(
      Object.entries(fills).map(([type, fill], n) => [`f${n}`, Stored(type as any, { default: fill })]),
    ),
  );
  const old = await release(Old);
  for (const key of ['a', 'b']) await old.put(Old, key, { name: key });
  await old.delete(Old, 'b');
  const next = await release(New);
  await next.update(New, 'a', { f1: 2, f8: { deep: [1] } });
  await old.update(Old, 'a', { name: 'updated' });
  await old.put(Old, 'a', { name: 'put' });
  await run([Old]);
  await (await open(Old)).put(Old, 'c', { name: 'c' });
  expect(await next.get(New, 'a')).toMatchObject({ name: 'put', f1: 2, f8: { deep: [1] } });
  expect(await next.get(New, 'c')).toMatchObject(
    Object.fromEntries(Object.values(fills).map((fill, n) => [`f${n}`, fill])),
  );
  expect(await next.diff('Item:a', { from: 1 })).toEqual([
    { field: 'name', before: 'a', after: 'put' },
    { field: 'f1', before: 1, after: 2 },
    { field: 'f8', before: '7', after: { deep: [1] } },
  ]);
  expect((await rows('f1', 'item_versions')).map(({ f1 }) => f1)).toEqual([1, 2, 2, 2, 1, null, 1]);
  await verifies(old);
});

test('an old put keeps the unknown value of each span', async () => {
  const Old = entity({}, { validTime: true });
  const New = entity({ rank: Stored('int', { nullable }) }, { validTime: true });
  const old = await release(Old);
  const next = await release(New);
  for (const rank of [1, 2])
    await next.put(New, 'a', { name: 'a', rank }, { valid: { from: `202${rank}-01-01T00:00:00Z` } });
  await old.put(Old, 'a', { name: 'b' }, { valid: { from: '2021-01-01T00:00:00Z' } });
  expect(await rows('name, rank')).toEqual([
    { name: 'b', rank: 1 },
    { name: 'b', rank: 2 },
  ]);
  await verifies(next);
});

test('old writes and reads go on through migrations', async () => {
  const Old = entity();
  const old = await release(Old);
  let migrating = true;
  const writers = ['a', 'b', 'c'].map(async (key) => {
    for (let n = 0; migrating; n++) {
      await old.put(Old, key + String(n % 5), { name: String(n) });
      await old.get(Old, `${key}0`);
    }
  });
  const fields = {};
  for (const n of [1, 2, 3])
    await run([entity(Object.assign(fields, { [`f${n}`]: Stored('int', { default: n, index: true }) }))]);
  migrating = false;
  await Promise.all(writers);
  expect(await sql(url(), 'SELECT DISTINCT f1, f2, f3 FROM annals.item_versions')).toEqual([
    { f1: 1, f2: 2, f3: 3 },
  ]);
  await verifies(old);
});

describe('widening', () => {
  const id = '123e4567-e89b-12d3-a456-426614174000';
  const Old = entity({
    a: Stored('int', { unique: true }),
    b: Stored('int'),
    c: Stored('uuid'),
    d: Stored('enum', { values: ['X'] }),
  });
  const New = entity({
    a: Stored('decimal'),
    b: Stored('float', { nullable }),
    c: Stored('text'),
    d: Stored('text'),
  });

  test('keeps digests, and the old release writes wide values back unchanged', async () => {
    const old = await release(Old);
    await old.put(Old, 'a', { name: 'a', a: 1, b: 2, c: id, d: 'X' });
    const next = await release(New);
    expect(await next.get(New, 'a')).toMatchObject({ a: '1', b: 2, c: id, d: 'X' });
    const wide = { a: '1.50', b: null, c: id.toUpperCase(), d: 'other' };
    for (const key of ['a', 'b']) await next.put(New, key, { name: key, ...wide });
    await old.update(Old, 'a', { name: 'old' });
    expect(await next.get(New, 'a')).toMatchObject({ name: 'old', ...wide });
    await verifies(next);
  });

  test('does not break a read that the old release has prepared', async () => {
    const old = await release(Old);
    await old.put(Old, 'a', { name: 'a', a: 1, b: 2, c: id, d: 'X' });
    await old.get(Old, 'a');
    await release(New);
    expect(await old.get(Old, 'a')).toMatchObject({ name: 'a', b: 2 });
  });
});

test('retired fields are hidden, carried, not required, no obstacle to a delete, and erased', async () => {
  const Owner = entity({}, {}, 'Owner');
  const Old = entity({
    code: Stored('text', { unique: true }),
    owner: Follows(() => Owner),
    maker: Pinned(() => Owner),
  });
  const New = entity({}, { retired: ['code', 'owner', 'maker'] });
  const old = await release(Owner, Old);
  await old.put(Owner, 'o', { name: 'o' });
  await old.put(Old, 'a', { name: 'a', code: 'secret', owner: 'o', maker: 'o' });
  await expect(run([Owner, New])).rejects.toThrow(/annals migration generate.*item.code: it is retired/s);
  const next = await release(Owner, New);
  await next.delete(Owner, 'o');
  for (const key of ['a', 'b']) await next.put(New, key, { name: 'new' });
  expect(await next.get(New, 'a')).not.toHaveProperty('code');
  expect(await rows('code, maker_version')).toEqual([
    { code: 'secret', maker_version: 1 },
    { code: null, maker_version: null },
  ]);
  await verifies(next);
  await next.erase('Item:a', { reason: 'asked' });
  expect(await sql(url(), 'SELECT FROM annals.item_versions WHERE code IS NOT NULL')).toEqual([]);
  await verifies(next);
});

test.each([0, 1, 2, 3])('generated migrations run after %i derived steps', async (derived) => {
  const Owner = entity({ age: Stored('int') }, {}, 'Owner');
  const a = Stored('int', { default: 1, index: true });
  const kind = (...values) => Stored('enum', { values, nullable });
  const models = [
    [entity({ kind: kind('X') })],
    [entity({ kind: kind('X', 'Y'), a })],
    [
      Owner,
      entity(
        { kind: kind('X', 'Y', 'Z'), a, owner: Follows(() => Owner, { nullable }) },
        { unique: [['name']] },
      ),
    ],
  ];
  for (const model of models.slice(0, derived)) await run(model);
  const migrations = await extended(await extended([], models[0]), models[2]);
  await run(models[2], migrations);
  expect(await run(models[2])).toEqual([]);
  const session = await open(...models[2]);
  await session.put(models[2][1], 'a', { name: 'a', kind: 'Z' });
  expect(await rows('kind, a, owner_key')).toEqual([{ kind: 'Z', a: 1, owner_key: null }]);
  await verifies(session);
});

test('drift is listed, and a unique that the records break is refused', async () => {
  const Old = entity();
  const old = await release(Old);
  for (const key of ['a', 'b']) await old.put(Old, key, { name: 'same' });
  const New = entity({ note: Stored('text', { nullable }) }, { unique: [['name']] });
  await expect(open(New)).rejects.toThrow(
    /item.note: the field is new.*unique on name.*annals migration generate.*annals migrate/s,
  );
  await expect(run([New])).rejects.toThrow(/Nothing was migrated.*share a value/);
});
