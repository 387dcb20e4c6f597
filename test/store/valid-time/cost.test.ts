import { useApi } from '../../support/api';
import { PLAN_MODES, workOf } from '../../support/plans';
import { sql } from '../../support/sql';
import { countStatements, statementsOf } from '../../support/statements';
import { driver, entities, putTariff, valid, year } from './tariffs';

const api = useApi({ entities, open: { cacheBytes: 0 } });
const CHANGES = 'mutation($changes: [Change!]!) { commitChanges(changes: $changes) { __typename } }';
const upTo = (length: number) => Array.from({ length }, (_, index) => index);

test('an entity without valid time has no periods, in its tables or its statements', async () => {
  const tables = await sql(
    api.database.ownerUrl,
    `SELECT DISTINCT table_name FROM information_schema.columns
     WHERE table_schema = 'annals' AND table_name ~ '_(current|versions)$' AND column_name LIKE 'valid%' ORDER BY 1`,
  );
  expect(tables.map((row) => row.table_name)).toEqual([
    'lease_current',
    'lease_versions',
    'tariff_current',
    'tariff_versions',
  ]);
  const s = driver(api.space());
  const statements = await statementsOf(async () => {
    for (const name of 'AB') await s.write(`putDesk(key: "d", input: { name: "${name}" })`);
    for (const args of [`validAt: "${year(2000)}"`, 'asOf: 1']) {
      expect(await s.keys(`desks(${args})`)).toEqual(['d']);
      await s.read(`desk(key: "d", ${args}) { name }`);
    }
  });
  expect(statements.filter(({ text }) => /valid_(from|to)/.test(text))).toEqual([]);
});

test('timelines, staleness and repin take as many statements for many records as for few', async () => {
  const countsFor = async (size: number) => {
    const s = driver(api.space());
    const tariffs = (amount: number) =>
      upTo(size).map((n) => ({
        putTariff: { key: 't', input: { amount }, valid: { from: year(2000 + n), to: year(2001 + n) } },
      }));
    const bookings = upTo(size).map((n) => ({
      putBooking: { key: `b${n}`, input: { startsAt: year(2000 + n), timed: { id: 'Tariff:t' } } },
    }));
    await s.data(CHANGES, { changes: [...tariffs(1), ...bookings, ...tariffs(2)] });
    return [
      await countStatements(() =>
        s.read(
          'tariffTimeline(id: "Tariff:t") { nodes { record { commit { at } leases { totalCount nodes { key } } } } }',
        ),
      ),
      await countStatements(() =>
        s.read(
          'bookings(where: { timedRef: { stale: true } }) { nodes { timedRef { stale } timed { amount } } }',
        ),
      ),
      await countStatements(async () =>
        expect((await s.write('repinBookingTimed(where: {})')).outcomes).toHaveLength(size),
      ),
    ];
  };
  expect(await countsFor(20)).toEqual(await countsFor(2));
});

describe('on a record with thousands of spans', () => {
  let s: ReturnType<typeof driver>;
  beforeAll(async () => {
    s = driver(api.space());
    for (const start of [2000, 3000, 4000, 5000]) {
      const changes = upTo(500).map((n) => ({
        putTariff: {
          key: 't',
          input: { amount: n, code: 'x' },
          valid: { from: year(start + 2 * n), to: year(start + 2 * n + 1) },
        },
      }));
      await s.data(CHANGES, { changes });
    }
  });

  test.each([
    ['in an early span', `validAt: "${year(2002)}"`, { amount: 1 }],
    ['in a gap', `validAt: "${year(4001)}"`, null],
    ['before the first span', `validAt: "${year(1999)}"`, null],
    ['in the past', `validAt: "${year(2002)}", asOf: 2`, { amount: 1 }],
  ])('a point read %s does not scan', async (_, args, expected) => {
    const statements = await statementsOf(async () =>
      expect(await s.read(`tariff(key: "t", ${args}) { amount }`)).toEqual(expected),
    );
    for (const mode of PLAN_MODES) {
      const { rows, pages } = await workOf(api.database.serverUrl, statements.at(-1)!, mode);
      expect(rows).toBeLessThan(20);
      expect(pages).toBeLessThan(24);
    }
  });

  test('the check for uniqueness asks only about the period that is written', async () => {
    const statements = await statementsOf(() =>
      s.write(putTariff('t', 1, `${valid(7000)} commit: { dryRun: true }`, 'code: "x"')),
    );
    const check = statements.find(({ text }) => text.includes('ask.value0'))!;
    expect(check.values.filter(Array.isArray)).toEqual([['t'], ['x']]);
  });
});
