import { Follows, Pinned, Stored, VersionedEntity, VersionedRecord } from '../../../src/index';
import { writeBulk } from '../../../src/library/bulk';
import { useApi } from '../../support/api';
import { sql } from '../../support/sql';

@VersionedEntity({ validTime: true })
class Price extends VersionedRecord {
  @Stored('int') cents!: number;
}

@VersionedEntity()
class Part extends VersionedRecord {
  @Stored('text', { unique: true }) code!: string;
  @Stored('text', { nullable: true }) note!: string | null;
  @Follows(() => Part, { nullable: true }) parent!: any;
  @Pinned(() => Price, { nullable: true }) price!: any;
}

const api = useApi({ entities: [Part, Price] });
const MANY = 1200;

function start(name = 'Part') {
  const space = api.space();
  const entity = api.annals.model.entity(name);
  const load = (given: any[], { sync, ...options }: any = {}) => {
    const rows = given.map(({ key, valid, ...values }, index) => ({ line: index + 2, key, valid, values }));
    return writeBulk(api.annals.bind({ space: space.name }), { entity, rows, sync }, options);
  };
  return { ...space, load };
}
const parts = (): any[] =>
  Array.from({ length: MANY }, (_, index) => ({ key: `k${index}`, code: `c${index}` }));

test('rows over several parts are one commit, and constraints hold only at its end', async () => {
  const { load, session } = start();
  const rows = parts();
  rows[0].parent = rows.at(-1).key;
  expect(await load(rows)).toMatchObject({ commit: { number: 1 }, created: MANY });
  expect(await load(rows)).toMatchObject({ commit: null, unchanged: MANY });

  [rows[1].code, rows.at(-1).code] = [rows.at(-1).code, rows[1].code];
  const result = await load(rows.toSpliced(5, 1), { sync: true });
  expect(result).toMatchObject({
    commit: { number: 2 },
    created: 0,
    updated: 2,
    deleted: 1,
    unchanged: MANY - 3,
  });
  expect(await session.verify()).toMatchObject({ ok: true, versionsChecked: MANY + 3 });
  expect(await sql(api.database.ownerUrl, 'SELECT * FROM annals.source_lines')).toEqual([]);
});

test.each([
  ['a duplicate key', MANY - 1, { key: 'k3' }, /^Line 1201: .*"k3" is a duplicate of line 5/],
  ['a blank key', 7, { key: ' ' }, /^Line 9: key/],
  ['a missing target', 7, { parent: 'none' }, /^Line 9: .*Part:none does not exist/],
  ['a missing pin', MANY - 1, { price: 'none' }, /^Line 1201: Part.price: Price:none/],
  ['a unique value from an earlier part', MANY - 1, { code: 'c0' }, /^Line 1201: .*same code as Part:k0/],
])('%s is refused with its line, and nothing is written', async (_, index, fault, message) => {
  const { load, session } = start();
  await expect(load(parts().with(index, { ...parts()[index], ...fault }))).rejects.toThrow(message);
  expect(await session.commitAt()).toBeNull();
});

test('an omitted field and an unnamed pin carry forward, and a dry run only counts', async () => {
  const { load, session } = start();
  await session.put(Price, 'p', { cents: 1 });
  await session.put(Part, 'a', { code: 'a', note: 'kept', price: 'p' });
  await session.put(Price, 'p', { cents: 2 });
  const rows = [{ key: 'a', code: 'b', price: 'p' }];
  expect(await load(rows, { dryRun: true })).toMatchObject({ commit: null, updated: 1 });
  expect(await load(rows)).toMatchObject({ commit: { number: 4 }, updated: 1 });
  expect(await session.get(Part, 'a')).toMatchObject({
    code: 'b',
    note: 'kept',
    price: { pinnedVersion: 1 },
  });
});

test('a sync refuses to run on no rows, or to delete a followed record', async () => {
  const { load } = start();
  await load([
    { key: 'a', code: 'a' },
    { key: 'b', code: 'b', parent: 'a' },
  ]);
  await expect(load([], { sync: true })).rejects.toThrow('would delete every record');
  await expect(load([{ key: 'b' }], { sync: true })).rejects.toMatchObject({ code: 'STILL_REFERENCED' });
});

test('with valid time, a key may repeat over periods that do not overlap', async () => {
  const { load } = start('Price');
  const row = (from: number, to: number) => ({
    key: 'p',
    cents: from,
    valid: { from: `${from}-01-01T00:00:00Z`, to: `${to}-01-01T00:00:00Z` },
  });
  expect(await load([row(2020, 2021), row(2021, 2022)])).toMatchObject({ created: 2 });
  await expect(load([row(2020, 2022), row(2021, 2023)])).rejects.toThrow('duplicate of line 2');
});
