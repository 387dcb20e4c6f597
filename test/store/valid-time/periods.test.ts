import { setTimeout as sleep } from 'node:timers/promises';
import { addMicroseconds } from '../../../src/time/instant';
import { useApi } from '../../support/api';
import { driver, entities, putTariff, valid, year } from './tariffs';

const api = useApi({ entities });
let s: ReturnType<typeof driver>;
beforeEach(() => {
  s = driver(api.space());
});
const amount = async (args = '') => (await s.read(`tariff(key: "t" ${args}) { amount }`))?.amount ?? null;
const at = (number: number) => `validAt: "${year(number)}"`;

test('a correction changes what is known about a day, and not what was known', async () => {
  const [january, february] = ['2025-01-01T00:00:00Z', '2025-02-15T00:00:00Z'];
  await s.write(putTariff('t', 100, `commit: { at: "${january}" }`));
  await s.write(
    `updateTariff(id: "Tariff:t", patch: { amount: 110 }, valid: { from: "${february}" }, commit: { at: "2025-03-15T00:00:00Z" })`,
  );
  const day = 'validAt: "2025-02-25T00:00:00Z"';
  expect(await amount(`${day} asOf: "2025-03-01T00:00:00Z"`)).toBe(100);
  expect(await amount(`${day} asOf: "2025-03-20T00:00:00Z"`)).toBe(110);
  expect(await amount(day)).toBe(110);
  expect(await amount('validAt: "2025-02-14T23:59:59.999999Z"')).toBe(100);
  expect(await amount(`validAt: "${february}"`)).toBe(110);
  expect(await amount('validAt: "2024-12-31T23:59:59.999999Z"')).toBeNull();
});

test('validAt defaults to now, to the instant, or to the time of the commit', async () => {
  await s.write(putTariff('t', 1, `${valid(2000)} commit: { at: "${year(2001)}" }`));
  await s.write(putTariff('t', 2, `${valid(2010, 2020)} commit: { at: "${year(2002)}" }`));
  await s.write(putTariff('t', 3, `${valid(2020)} commit: { at: "${year(2003)}" }`));
  await s.write('createTag(name: "x")', 'name');
  const answers = ['', `asOf: "${year(2015)}"`, 'asOf: 3', 'asOf: "tag:x"'].map(amount);
  expect(await Promise.all(answers)).toEqual([3, 2, 1, 1]);
});

test('a period runs from the commit, without end, unless it says otherwise', async () => {
  const { commit, outcomes } = await s.write(putTariff('t', 1));
  expect(outcomes[0].valid).toEqual({ from: commit.at, to: null });
  expect(await amount('asOf: 1')).toBe(1);
});

test.each([valid(2010, 2010), valid(2010, 2000), `valid: { to: "${year(2000)}" }`])(
  '%s is refused',
  async (period) => {
    expect(await s.refused(putTariff('t', 1, period))).toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining('empty'),
    });
  },
);

test('a scheduled change appears with no write', async () => {
  const { commit } = await s.write(putTariff('t', 1));
  await s.write(putTariff('t', 2, `valid: { from: "${addMicroseconds(commit.at, 400_000)}" }`));
  expect(await amount('asOf: 1')).toBe(1);
  while ((await amount()) !== 2) await sleep(25);
  expect(await s.keys('tariffs(where: { amount: { eq: 2 } })')).toEqual(['t']);
  expect(await s.read('commit { number }')).toEqual({ number: 2 });
});

test('update and delete leave gaps as gaps, and put fills them', async () => {
  await s.write(putTariff('t', 1, valid(2000, 2010)));
  await s.write(putTariff('t', 2, valid(2020)));
  const update = (period: string) => `updateTariff(id: "Tariff:t", patch: { amount: 3 }, ${period})`;
  expect((await s.write(update(valid(2005, 2025)))).outcomes).toHaveLength(2);
  expect(await s.spans('t')).toEqual(['2000-2005: 1', '2005-2010: 3', '2020-2025: 3', '2025-: 2']);
  expect((await s.refused(update(valid(2010, 2020)))).code).toBe('NOT_FOUND');
  expect((await s.write(`deleteTariff(id: "Tariff:t", ${valid(2008, 2022)})`)).outcomes).toHaveLength(2);
  expect(await s.spans('t')).toEqual(['2000-2005: 1', '2005-2008: 3', '2022-2025: 3', '2025-: 2']);
  expect([await amount(at(2009)), await amount(`${at(2009)} asOf: 3`)]).toEqual([null, 3]);
  const create = (period: string) => `createTariff(key: "t", input: { amount: 5 }, ${period})`;
  expect((await s.refused(create(valid(2007, 2022)))).code).toBe('ALREADY_EXISTS');
  await s.write(create(valid(2008, 2009)));
  await s.write(putTariff('t', 4, valid(2001, 2030)));
  expect(await s.spans('t')).toEqual(['2000-2001: 1', '2001-2030: 4', '2030-: 2']);
  expect(await s.spans('t', 'asOf: 2')).toEqual(['2000-2010: 1', '2020-: 2']);
});

test('a payload is the live view or, for a period that excludes now, the view at its start', async () => {
  const write = async (call: string) => (await s.write(call, 'record { id amount }')).record;
  expect(await write(putTariff('t', 1, valid(2000)))).toEqual({ id: 'Tariff:t', amount: 1 });
  for (const period of [valid(2001, 2002), valid(3000)]) {
    const record = await write(putTariff('t', 2, period));
    expect(record).toEqual({ id: expect.stringMatching(/^Tariff:t@/), amount: 2 });
    expect(await s.read(`tariff(id: "${record.id}") { id amount }`)).toEqual(record);
  }
  expect(await write(`deleteTariff(id: "Tariff:t", ${valid(4000)})`)).toBeNull();
});

test('a write that changes nothing returns the live view, even just behind another', async () => {
  const { session } = api.space();
  const puts = Array.from({ length: 20 }, () => session.put(entities[1] as any, 't', { amount: 1 }));
  expect(new Set((await Promise.all(puts)).map(({ record }) => record!.id))).toEqual(new Set(['Tariff:t']));
});

test('a value is unique at each instant', async () => {
  const coded = (key: string, period: string) => putTariff(key, 1, period, 'code: "x"');
  await s.write(coded('a', valid(2000, 2010)));
  await s.write(coded('b', valid(2010, 2020)));
  await s.write(putTariff('c', 1, valid(2000)));
  for (const call of [
    coded('d', `valid: { from: "2019-12-31T23:59:59.999999Z" }`),
    coded('a', valid(2000, 2011)),
    `updateTariff(id: "Tariff:c", patch: { code: "x" }, ${valid(2015)})`,
  ])
    expect((await s.refused(call)).code).toBe('UNIQUE_VIOLATION');
  const claim = `{ putTariff: { key: "a", input: { amount: 1, code: "x" }, ${valid(2010, 2015)} } }`;
  await s.write(
    `commitChanges(changes: [${claim}, { deleteTariff: { id: "Tariff:b", ${valid(2010, 2015)} } }])`,
  );
  expect(await s.keys(`tariffs(where: { code: { eq: "x" } }, ${at(2012)})`)).toEqual(['a']);
});

test.each(['', 'asOf: 6'])('validAt reaches relations, filters, counts and cursors (%s)', async (asOf) => {
  await s.write(putTariff('t', 1, valid(2000)));
  await s.write(putTariff('t', 2, valid(2010)));
  for (const [key, to] of [
    ['a', 2008],
    ['b', 2008],
    ['c', undefined],
  ] as const)
    await s.write(`putLease(key: "${key}", input: { tariff: { id: "Tariff:t" } }, ${valid(2000, to)})`);
  await s.write('putBooking(key: "k", input: { tariff: { id: "Tariff:t" } })');
  const then = `${asOf} ${at(2005)}`;
  const booking = (args: string) =>
    s.read(`booking(key: "k" ${args}) { tariff { amount leases { totalCount } } }`);
  expect(await booking(then)).toEqual({ tariff: { amount: 1, leases: { totalCount: 3 } } });
  expect(await booking(asOf)).toEqual({ tariff: { amount: 2, leases: { totalCount: 1 } } });
  const where = 'where: { tariff: { amount: { eq: 1 }, leases: { some: { key: { eq: "a" } } } } }';
  expect([await s.keys(`bookings(${where} ${then})`), await s.keys(`bookings(${where} ${asOf})`)]).toEqual([
    ['k'],
    [],
  ]);
  const { pageInfo } = await s.read(`leases(first: 1 ${then}) { pageInfo { endCursor } }`);
  expect(
    await s.read(`leases(after: "${pageInfo.endCursor}") { totalCount nodes { key tariff { amount } } }`),
  ).toEqual({
    totalCount: 3,
    nodes: ['b', 'c'].map((key) => ({ key, tariff: { amount: 1 } })),
  });
});

test('a timeline pages both ways, and narrows to the spans that overlap a period', async () => {
  for (const n of [0, 1, 2, 3]) await s.write(putTariff('t', n, valid(2000 + n * 2)));
  const page = (args: string) =>
    s.read(`tariffTimeline(id: "Tariff:t" ${args}) { totalCount pageInfo { endCursor hasNextPage } }`);
  const first = await page('first: 2, asOf: 3');
  expect(first).toMatchObject({ totalCount: 3, pageInfo: { hasNextPage: true } });
  expect(await s.spans('t', `after: "${first.pageInfo.endCursor}"`)).toEqual(['2004-: 2']);
  expect(await s.spans('t', `last: 5, before: "${first.pageInfo.endCursor}"`)).toEqual(['2000-2002: 0']);
  expect(await s.spans('t', 'last: 2')).toEqual(['2004-2006: 2', '2006-: 3']);
  expect(await s.spans('t', `from: "${year(2003)}", to: "${year(2006)}"`)).toEqual([
    '2002-2004: 1',
    '2004-2006: 2',
  ]);
  expect([await s.spans('none'), await s.spans('t', 'asOf: 0')]).toEqual([[], []]);
  const empty = `{ tariffTimeline(id: "Tariff:t", from: "${year(2003)}", to: "${year(2003)}") { totalCount } }`;
  expect((await s.error(empty)).code).toBe('BAD_USER_INPUT');
});
