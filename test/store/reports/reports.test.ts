import { Follows, Pinned, Selective, Stored } from '../../../src/index';
import { defineEntity } from '../../model/define-entity';
import { useApi } from '../../support/api';
import { countStatements } from '../../support/statements';
import { codeOf, ward, year } from '../access/ward';

const optional = { nullable: true };
const secret = { ...optional, roles: ['auditor'] };
const Country = defineEntity('Country', { name: Stored('text'), risk: Stored('int', secret) });
const Site = defineEntity('Site', {
  country: Follows(() => Country, { ...optional, mayDangle: true }),
  name: Stored('text'),
});
const Sale = defineEntity(
  'Sale',
  {
    owner: Stored('text', { default: 'ann' }),
    price: Stored('decimal', optional),
    units: Stored('int', optional),
    big: Stored('bigint', optional),
    ratio: Stored('float', optional),
    day: Stored('date', optional),
    tags: Stored('text[]', optional),
    margin: Stored('int', secret),
    site: Follows(() => Site, optional),
    pinned: Pinned(() => Site, optional),
    chosen: Selective(() => Site, optional),
    hidden: Follows(() => Site, secret),
  },
  { rule: ({ subject }: any) => ({ owner: { eq: subject } }) },
);
const Rent = defineEntity('Rent', { amount: Stored('decimal') }, { validTime: true });
const Case = defineEntity('Case', { parent: Follows(() => Vault, optional) }, { auditReads: true });
const Vault = defineEntity('Vault', { name: Stored('text') }, { auditReads: true });
const api = useApi({ entities: [Country, Site, Sale, Rent, Case, Vault] });

const start = (number: number) => `${number}-01-01T00:00:00.000000Z`;
const YEARS = { from: start(2019), to: start(2022), step: 'YEAR' };

async function shop() {
  const space = ward(api);
  const { admin } = space;
  const sites = { site: 'a', pinned: 'a' };
  const large = { units: 2147483647, ratio: 1e200 };
  await admin.commitChanges(
    (changes: any) => {
      changes.put(Country, 'fr', { name: 'France' });
      changes.put(Country, 'de', { name: 'Germany' });
      changes.put(Site, 'a', { name: 'Old', country: 'fr' });
      changes.put(Sale, '1', {
        ...sites,
        ...large,
        chosen: { key: 'a', pin: true },
        price: '0.10',
        big: '9223372036854775807',
        day: '2020-02-01',
        margin: 3,
      });
      changes.put(Sale, '2', {
        ...sites,
        ...large,
        chosen: 'a',
        price: '0.20',
        big: '9223372036854775806',
        day: '2020-03-01',
      });
      changes.put(Sale, '3', { owner: 'bob' });
      changes.put(Rent, 'r', { amount: '10.00' }, year(2020));
    },
    { at: start(2020) },
  );
  await admin.commitChanges(
    (changes: any) => {
      changes.put(Site, 'a', { name: 'New', country: 'de' });
      changes.put(Rent, 'r', { amount: '12.50' }, year(2021));
    },
    { at: start(2022) },
  );
  const counts = async (path: string, options = {}, session = admin) =>
    (await session.aggregate(Sale, { groupBy: [path], ...options })).map(
      ({ keys, count }: any) => `${keys[path]} ${count}`,
    );
  return { ...api.space(space.name), ...space, counts };
}

test('figures are exact, and leave nulls out', async () => {
  const { data, admin } = await shop();
  const numbers = 'price units big ratio';
  const { saleAggregate } = await data(
    `{ saleAggregate { keys count sum { ${numbers} } avg { ${numbers} } min { price day } max { big units } } }`,
  );
  expect(saleAggregate).toEqual([
    {
      keys: {},
      count: 3,
      sum: { price: '0.30', units: '4294967294', big: '18446744073709551613', ratio: 2e200 },
      avg: { price: '0.15', units: '2147483647', big: '9223372036854775806.5', ratio: 1e200 },
      min: { price: '0.10', day: '2020-02-01' },
      max: { big: '9223372036854775807', units: 2147483647 },
    },
  ]);
  expect(await admin.aggregate(Sale, { where: { key: { eq: 'none' } } })).toMatchObject([
    { count: 0, sum: { price: null }, avg: { ratio: null } },
  ]);
});

test('each kind of relation groups by the version that it shows', async () => {
  const { counts, admin } = await shop();
  expect(await counts('site.country.name')).toEqual(['Germany 2', 'null 1']);
  expect(await counts('site.country.name', { asOf: 1 })).toEqual(['France 2', 'null 1']);
  expect(await counts('pinned.country.name')).toEqual(['France 2', 'null 1']);
  expect(await counts('chosen.name')).toEqual(['New 1', 'Old 1', 'null 1']);
  expect(await counts('key', { where: { price: { gt: '0.1' } } })).toEqual(['2 1']);
  expect(await counts('price')).toEqual(['0.10 1', '0.20 1', 'null 1']);
  await admin.delete(Country, 'de');
  expect(await counts('site.country')).toEqual(['null 3']);
});

test('a series moves along either axis', async () => {
  const { admin } = await shop();
  const sums = async (options: object) =>
    (await admin.series(Rent, { ...YEARS, ...options })).map(({ groups }: any) => groups[0].sum.amount);
  expect(await sums({ axis: 'RECORDED' })).toEqual([null, '10.00', '10.00', '12.50']);
  expect(await sums({ axis: 'RECORDED', validAt: start(2020) })).toEqual([null, '10.00', '10.00', '10.00']);
  expect(await sums({ axis: 'VALID' })).toEqual([null, '10.00', '12.50', '12.50']);
  expect(await sums({ axis: 'VALID', asOf: 1 })).toEqual([null, '10.00', '10.00', '10.00']);
  await admin.put(Rent, 'r', { amount: '99' }, year(2900));
  expect(await sums({ axis: 'RECORDED', from: start(3000), to: start(3000) })).toEqual(['12.50']);
});

test.each([
  ['2024-01-30', 'MONTH', ['2024-01-30', '2024-02-29', '2024-03-30']],
  ['2024-06-30', 'QUARTER', ['2024-06-30', '2024-09-30', '2024-12-31']],
  ['9999-12-24', 'WEEK', ['9999-12-24', '9999-12-31']],
])('steps from %s by %s follow the calendar', async (day, step, days) => {
  const instants = days.map((each) => `${each}T23:59:59.999999Z`);
  const steps = await ward(api).admin.series(Rent, {
    axis: 'VALID',
    from: `${day}T23:59:59.999999Z`,
    to: instants.at(-1),
    step,
  });
  expect(steps.map(({ at }: any) => at)).toEqual(instants);
});

test('more steps take no more statements, and writers are waited for once', async () => {
  const { admin } = await shop();
  const count = (step: string) =>
    countStatements(() =>
      admin.series(Sale, {
        axis: 'RECORDED',
        from: start(2019),
        to: start(2040),
        step,
        groupBy: ['site.country'],
      }),
    );
  // The head, the wait, the latest step's commit, the others' commits, and the groups.
  expect([await count('YEAR'), await count('MONTH')]).toEqual([5, 5]);
});

test('rules and restricted fields apply', async () => {
  const { as, counts } = await shop();
  const ann = as('ann');
  expect(await counts('owner', {}, ann)).toEqual(['ann 2']);
  for (const path of ['margin', 'hidden', 'hidden.name', 'site.country.risk'])
    expect(await codeOf(counts(path, {}, ann))).toBe('FORBIDDEN');
  const [group] = await ann.aggregate(Sale);
  expect(() => group.sum.margin).toThrow('restricted');
  expect(JSON.stringify(group)).not.toContain('margin');
  expect((await as('ann', ['reader', 'auditor']).aggregate(Sale))[0].sum.margin).toBe('3');
});

test('a report is logged as a read of each audited entity that it groups through', async () => {
  const { admin, as } = await shop();
  await as('ann').aggregate(Case, { groupBy: ['parent.name'], asOf: 1 });
  const { nodes } = await admin.recordReads();
  expect(
    nodes.map(({ reader, entity, recordId, asOf }: any) => [reader, entity, recordId, asOf]).sort(),
  ).toEqual([
    ['ann', 'Case', null, 1],
    ['ann', 'Vault', null, 1],
  ]);
});

test('bad or oversized reports are refused', async () => {
  const { error } = await shop();
  const range = (step: string, to = 2021) => `from: "${start(2020)}", to: "${start(to)}", step: ${step}`;
  const refusals = {
    'saleAggregate(groupBy: ["key"], first: 2)': 'more than 2 groups',
    'saleAggregate(groupBy: ["key"], first: 1001)': 'pageSize',
    'saleAggregate(first: 0)': '1 or more',
    'saleAggregate(groupBy: ["site.nam"])': 'Did you mean "name"',
    'saleAggregate(groupBy: ["price.x"])': 'not a relation',
    'saleAggregate(groupBy: ["tags"])': 'plain value',
    [`saleSeries(axis: VALID, ${range('HOUR')})`]: 'too many steps',
    [`saleSeries(axis: VALID, ${range('DAY', 2019)})`]: 'before from',
    [`saleSeries(axis: RECORDED, asOf: 1, ${range('YEAR')})`]: 'Leave asOf out',
    [`saleSeries(axis: VALID, ${range('DAY', 2022)}, groupBy: ["key"], first: 1000)`]: 'limit cost',
  };
  for (const [call, message] of Object.entries(refusals)) {
    expect(await error(`{ ${call} { __typename } }`)).toMatchObject({
      message: expect.stringContaining(message),
      code: expect.stringMatching(/^(BAD_USER_INPUT|LIMIT_EXCEEDED)$/),
    });
  }
});
