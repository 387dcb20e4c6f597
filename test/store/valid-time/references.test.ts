import { useApi } from '../../support/api';
import { driver, entities, putTariff, valid, year } from './tariffs';

const api = useApi({ entities });
let s: ReturnType<typeof driver>;
beforeEach(() => {
  s = driver(api.space());
});
const T = '{ id: "Tariff:t" }';
const book = (key: string, fields: string) => `putBooking(key: "${key}", input: { ${fields} })`;
const lease = (fields: string, period: string) => `putLease(key: "l", input: { ${fields} }, ${period})`;
const remove = (period: string) => `deleteTariff(id: "Tariff:t", ${period})`;
const codeOf = async (call: string) => (await s.refused(call)).code;

describe('a follow needs its target', () => {
  test('over the whole period of the follower', async () => {
    await s.write(putTariff('t', 1, valid(2000, 2020)));
    expect(await s.refused(lease(`tariff: ${T}`, valid(2010, 2021)))).toMatchObject({
      code: 'NOT_FOUND',
      message: expect.stringContaining(`from ${year(2020)} to ${year(2021)}`),
    });
    await s.write(lease(`tariff: ${T}`, valid(2010, 2020)));
    expect(await codeOf(lease(`tariff: ${T}`, valid(1999, 2020)))).toBe('NOT_FOUND');
    expect(await codeOf(remove(valid(2000, 2011)))).toBe('STILL_REFERENCED');
    await s.write(remove(valid(2000, 2010)));
    expect(await s.spans('t')).toEqual(['2010-2020: 1']);
  });

  test('from now on, where the follower has no valid time', async () => {
    await s.write(putTariff('t', 1, valid(2000, 3000)));
    expect(await codeOf(book('b', `tariff: ${T}`))).toBe('NOT_FOUND');
    await s.write(putTariff('t', 1, valid(3000)));
    await s.write(book('b', `tariff: ${T}`));
    expect(await codeOf(remove(valid(4000)))).toBe('STILL_REFERENCED');
    await s.write(remove(valid(2000, 2010)));
    expect(await s.read(`booking(key: "b", validAt: "${year(2005)}") { tariff { key } }`)).toEqual({
      tariff: null,
    });
  });

  test('for a past period too, where the target has no valid time', async () => {
    await s.write('putDesk(key: "d", input: { name: "A" })');
    await s.write(lease('desk: { id: "Desk:d" }', valid(2000, 2010)));
    expect(await codeOf('deleteDesk(id: "Desk:d")')).toBe('STILL_REFERENCED');
    await s.write(`deleteLease(id: "Lease:l", ${valid(2000)})`);
    await s.write('deleteDesk(id: "Desk:d")');
  });

  test('unless it may dangle', async () => {
    await s.write(putTariff('t', 1, valid(2000, 3000)));
    await s.write(book('b', `loose: ${T}`));
    await s.write(remove(valid(2010)));
    expect(await s.read('booking(key: "b") { loose { key } }')).toEqual({ loose: null });
    expect(await codeOf(book('c', `loose: ${T}`))).toBe('NOT_FOUND');
  });
});

describe.each([
  ['daily', 'Daily', (n: number) => `day: "${n}-01-01"`],
  ['timed', 'Timed', (n: number) => `startsAt: "${year(n)}"`],
])('the pin %s', (name, Name, on) => {
  const pinned = async (key: string) =>
    (await s.read(`booking(key: "${key}") { ${name} { amount } }`))[name].amount;
  beforeEach(async () => {
    await s.write(putTariff('t', 1, valid(2000)));
    await s.write(putTariff('t', 2, valid(2010)));
  });

  test('takes the version in force on its date, or now without one', async () => {
    await s.write(book('a', `${on(2009)} ${name}: ${T}`));
    await s.write(book('b', `${on(2010)} ${name}: ${T}`));
    await s.write(book('c', `${name}: ${T}`));
    expect(await Promise.all(['a', 'b', 'c'].map(pinned))).toEqual([1, 2, 2]);
    expect(await s.refused(book('d', `${on(1999)} ${name}: ${T}`))).toMatchObject({
      code: 'NOT_FOUND',
      message: expect.stringMatching(/Tariff:t .*1999-01-01/),
    });
    expect(await codeOf(book('d', `${on(2009)} ${name}: { id: "Tariff:t", version: 2 }`))).toBe(
      'STALE_REFERENCE',
    );
    await s.write(`updateBooking(id: "Booking:a", patch: { ${on(2011)} })`);
    expect(await pinned('a')).toBe(1);
    expect(await s.keys(`bookings(where: { ${name}Ref: { stale: true } })`)).toEqual(['a']);
  });

  test('moves with a repin only where it is stale and matches', async () => {
    for (const n of [2015, 3001, 3002, 3003]) await s.write(book(`${n}`, `${on(n)} ${name}: ${T}`));
    await s.write(book('none', ''));
    await s.write(putTariff('t', 3, valid(3000)));
    const stale = (is: boolean, more = '') =>
      s.keys(`bookings(where: { ${name}Ref: { stale: ${is} } } ${more})`);
    expect(await stale(true)).toEqual(['3001', '3002', '3003']);
    expect(await stale(false)).toEqual(['2015', 'none']);
    expect(await stale(true, 'asOf: 7')).toEqual([]);
    const { nodes } = await s.read(`bookings { nodes { ref: ${name}Ref { stale } } }`);
    expect(nodes.map(({ ref }) => ref?.stale)).toEqual([false, true, true, true, undefined]);

    const repin = (more = '') => s.write(`repinBooking${Name}(where: { key: { ne: "3003" } } ${more})`);
    const dry = await repin('commit: { dryRun: true }');
    expect(dry).toMatchObject({
      commit: null,
      outcomes: [{ recordId: 'Booking:3001' }, { recordId: 'Booking:3002' }],
    });
    expect(await stale(true)).toHaveLength(3);
    expect(await repin()).toMatchObject({ commit: { number: 9 }, outcomes: dry.outcomes });
    expect(await Promise.all(['2015', '3001', '3003'].map(pinned))).toEqual([2, 3, 2]);
    expect(await repin()).toEqual({ commit: null, outcomes: [] });
  });
});

test('a repin of an owner with valid time moves the pinned spans in its period', async () => {
  await s.write('putDesk(key: "d", input: { name: "A" })');
  await s.write(lease('desk: { id: "Desk:d", pin: true }', valid(2000, 3000)));
  await s.write(lease('desk: { id: "Desk:d" }', valid(3000)));
  await s.write('putDesk(key: "d", input: { name: "B" })');
  const dry = await s.write(`repinLeaseDesk(where: {}, ${valid(2005, 2010)}, commit: { dryRun: true })`);
  expect(dry.outcomes).toMatchObject([{ valid: { from: year(2005), to: year(2010) } }]);
  const { commit } = await s.write('repinLeaseDesk(where: {})');
  const { nodes } = await s.read(
    'leaseTimeline(id: "Lease:l") { nodes { valid { from } record { deskRef { pinnedVersion } } } }',
  );
  expect(nodes.map((span) => [span.valid.from, span.record.deskRef.pinnedVersion])).toEqual([
    [year(2000), 1],
    [commit.at, 2],
    [year(3000), null],
  ]);
});
