import { readFileSync } from 'node:fs';
import { getIntrospectionQuery } from 'graphql';
import { Int } from 'type-graphql';
import { Appointment, Doctor } from '../../src/clinic/entities';
import { required, resolved, rootResolver } from '../../src/graphql/define';
import { Annals } from '../../src/index';
import { DEFAULT_LIMITS, resolveLimits } from '../../src/model/limits';
import { useApi } from '../support/api';
import { countStatements } from '../support/statements';

const int = required(() => Int, 'A number.');
const series = { ...resolved(int, { steps: int }, () => 1), cost: ({ args }) => args.steps * 1000 };
const api = useApi({ serve: { resolvers: [rootResolver('Reports', { queries: { series } })] } });

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const many = (count, make) => times(count, make).join(' ');
const nest = (count, open, inner, close) => open.repeat(count) + inner + close.repeat(count);
const json = (levels) => JSON.parse(nest(levels, '[', '1', ']'));
const nots = (levels) => JSON.parse(nest(levels, '{"not":', '{}', '}'));
const chain = (count, body) =>
  `{ ...F0 } ${many(count, (n) => `fragment F${n} on Query { ${body(`...F${n + 1}`)} }`)} fragment F${count} on Query { __typename }`;
const FILTERED = 'query ($w: DoctorWhere) { doctors(where: $w) { totalCount } }';
const METADATA =
  'mutation ($m: JSON) { createDoctor(input: { name: "A" }, commit: { metadata: $m }) { __typename } }';
const sized = (head) =>
  `query (${head}) { doctors(first: $n) { ...Page } } fragment Page on DoctorConnection { nodes { appointments(last: $n) { edges { cursor } } } }`;

test.each<[string, string, string, object?]>([
  ['a long document', 'tokens', `{ doctors(where: { key: { in: [${'1 '.repeat(1e6)}] } }) { totalCount } }`],
  ['fragment fan-out', 'tokens', chain(40, (next) => `${next} ${next}`)],
  ['repeated fields', 'tokens', `{ ${'__typename '.repeat(20_000)} }`],
  [
    'repeated fields in an unused fragment',
    'tokens',
    `{ __typename } fragment F on Doctor { ${'id '.repeat(20_000)} }`,
  ],
  ['many fragments side by side', 'tokens', `{ ${many(5000, (n) => `...F${n}`)} }`],
  ['cyclic fragments', 'depth', '{ ...A } fragment A on Query { ...B } fragment B on Query { ...A }'],
  ['a long chain of fragments', 'depth', chain(20_000, (next) => next)],
  ['a very deep document', 'depth', nest(50_000, '{ a ', '', '}')],
  ['21 levels', 'depth', nest(21, '{ a ', '', '}')],
  ['aliases', 'aliases', `{ ${many(1001, (n) => `a${n}: __typename`)} }`],
  ['a bomb', 'cost', `{ doctor(key: "a") { ${nest(3, 'appointments { nodes { doctor {', 'id', '} } }')} } }`],
  ['sizes in variables', 'cost', sized('$n: Int'), { n: 1000 }],
  ['sizes in defaults', 'cost', sized('$n: Int = 1000')],
  [
    'nested counts',
    'cost',
    '{ doctors(first: 1000) { nodes { patients { nodes { appointments { totalCount } } } } } }',
  ],
  [
    'filters through relations',
    'cost',
    FILTERED,
    { w: { or: times(10_000, () => ({ patients: { some: {} } })) } },
  ],
  ['a declared cost', 'cost', 'query ($n: Int!) { series(steps: $n) }', { n: 1001 }],
  ['a large page', 'pageSize', '{ commits(last: 2000000000) { nodes { number } } }'],
  [
    'a very deep filter',
    'filterDepth',
    `{ doctors(where: ${nest(50_000, '{ not: ', '{}', '}')}) { totalCount } }`,
  ],
  ['very deep JSON', 'jsonDepth', METADATA.replace('a: $m', `a: ${nest(50_000, '[', '', ']')}`)],
  ['65 levels of JSON', 'jsonDepth', METADATA, { m: json(65) }],
])('%s: past %s, before any SQL', async (...[, limit, query, variables]) => {
  let error;
  expect(await countStatements(async () => (error = await api.space().error(query, variables)))).toBe(0);
  expect(error).toEqual({ code: 'LIMIT_EXCEEDED', limit, message: expect.stringContaining(limit) });
});

test.each([
  ['filterDepth', 400, `{"query":"${FILTERED}","variables":{"w":${nest(100_000, '{"not":', '{}', '}')}}}`],
  ['bodyBytes', 413, ' '.repeat(DEFAULT_LIMITS.bodyBytes + 1)],
])('a raw body past %s gets status %i', async (limit, status, body) => {
  const response = await fetch(api.url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
  expect(response.status).toBe(status);
  expect(await response.json()).toMatchObject({
    errors: [{ message: expect.stringContaining(limit), extensions: { code: 'LIMIT_EXCEEDED', limit } }],
  });
});

test('a kept document is judged by the variables of each request', async () => {
  const space = api.space();
  await space.data(sized('$n: Int'), { n: 10 });
  expect((await space.error(sized('$n: Int'), { n: 1000 })).limit).toBe('cost');
  await space.data(FILTERED, { w: nots(16) });
  expect((await space.error(FILTERED, { w: nots(17) })).limit).toBe('filterDepth');
});

test.each<[string, string, object?]>([
  ['introspection', getIntrospectionQuery({ specifiedByUrl: true, inputValueDeprecation: true })],
  [
    'a full page',
    '{ appointments(first: 1000) { totalCount nodes { id doctor { id name } patient { name address { city } } rate { id } } } }',
  ],
  [
    'a nested list',
    '{ doctors { nodes { name appointments { totalCount nodes { id notes startsAt patient { id name } } } } } }',
  ],
  [
    'history',
    '{ history(id: "Doctor:a", first: 1000) { nodes { record { id ... on Doctor { name } } changes { field before after } } } }',
  ],
  [
    'the log',
    '{ commits { nodes { number revisions { nodes { recordId version changes { __typename field before after } } } } } }',
  ],
  ['64 levels of JSON', METADATA, { m: json(64) }],
  ['a declared cost', '{ series(steps: 1000) }'],
])('the defaults allow %s', async (...[, query, variables]) => {
  expect(await api.space().send(query, variables)).toEqual({ data: expect.any(Object) });
});

test('the defaults allow 10,000 changes, as variables and inline', async () => {
  const space = api.space();
  const changes = times(10_000, (n) => ({
    createDoctor: { input: { name: `Doctor ${n}`, email: null, phone: '555', specialty: 'GP' } },
  }));
  const inline = JSON.stringify(changes).replace(/"(\w+)":/g, '$1:');
  await space.data('mutation ($c: [Change!]!) { commitChanges(changes: $c) { __typename } }', { c: changes });
  await space.data(`mutation { commitChanges(changes: ${inline}) { __typename } }`);
  expect(await space.data('{ doctors { totalCount } }')).toEqual({ doctors: { totalCount: 20_000 } });
}, 60_000);

test('lowered limits hold in the library, also for what a write derives', async () => {
  const { name, session, data } = api.space();
  const visits = many(
    3,
    () =>
      '{ createAppointment: { input: { startsAt: "2024-01-01T00:00:00Z", doctor: { id: "Doctor:d" }, patient: { id: "Patient:p" }, referrer: { id: "Doctor:d", pin: true } } } }',
  );
  await data(`mutation { commitChanges(changes: [{ createDoctor: { key: "d", input: { name: "A" } } }
    { createPatient: { key: "p", input: { name: "P" } } } ${visits}]) { __typename } }`);
  await session.put(Doctor, 'd', { name: 'B' } as any);
  const entities = api.annals.model.entities.map(({ entityClass }) => entityClass);
  const annals = await Annals.open({
    entities,
    databaseUrl: api.database.serverUrl,
    limits: { changes: 2, pageSize: 2 },
  });
  const low: any = annals.session({ space: name });
  const create = (count) => low.commitChanges((set) => times(count, () => set.create(Doctor, { name: 'C' })));
  const past = (limit, work) => expect(work).rejects.toMatchObject({ details: { limit } });
  try {
    await past('changes', create(3));
    await past('changes', low.revertCommit(1));
    await past('changes', low.repin(Appointment, 'referrer', {}));
    await past('pageSize', low.list(Doctor, { first: 3 }));
    await past('filterDepth', low.list(Doctor, { where: nots(50_000) }));
    await create(2);
    expect((await low.list(Doctor)).nodes).toHaveLength(2);
  } finally {
    await annals.close();
  }
});

test('a limit cannot be raised to where the stack would overflow', () => {
  expect(() => resolveLimits({ jsonDepth: 257 })).toThrow('Set the limit jsonDepth to at most 256.');
});

test('the manual lists every limit, with its default and its setting', () => {
  const rows = readFileSync('docs/limits.md', 'utf8').matchAll(/^\| `(\w+)` +\| ([\d,]+) +\| `(\w+)`/gm);
  expect([...rows].map((row) => row.slice(1))).toEqual(
    Object.entries(DEFAULT_LIMITS).map(([name, value]) => [
      name,
      value.toLocaleString('en-US'),
      `ANNALS_LIMIT_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`,
    ]),
  );
});
