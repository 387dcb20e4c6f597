import { randomUUID } from 'node:crypto';
import { buildSchema, execute, getIntrospectionQuery, getOperationAST, parse, validate } from 'graphql';
import { compileQuery } from 'graphql-jit';
import { loadDemo } from '../../src/clinic/demo';
import { clinicEntities, Doctor } from '../../src/clinic/entities';
import { buildAnnalsSchema } from '../../src/index';
import { executor } from '../../src/server/compiled-execution';
import { useApi } from '../support/api';

/** Counts the runs that fall to graphql-js. */
jest.mock('graphql', () => {
  const actual = jest.requireActual('graphql');
  return { ...actual, execute: jest.fn(actual.execute) };
});

jest.mock('graphql-jit', () => {
  const actual = jest.requireActual('graphql-jit');
  return { ...actual, compileQuery: jest.fn(actual.compileQuery) };
});

const logger = { debug: jest.fn(), warn: jest.fn(), error: jest.fn() };
const api = useApi({ serve: { logger } });
const clinic = buildAnnalsSchema({ entities: clinicEntities });
beforeAll(() => loadDemo(api.annals));

const shown = (result: any) =>
  JSON.stringify([
    result.data,
    result.errors?.map((e: any) => [
      e.message,
      e.path,
      e.locations,
      e.extensions?.code,
      e.originalError?.name,
    ]),
  ]);

/** Expects compiled code to decline, or to answer as graphql-js does down to the order of keys. Tells which. */
async function compare(
  query: string,
  variables?: any,
  context = (): unknown => api.annals.context(),
  schema = clinic,
) {
  const document = parse(query);
  expect(validate(schema, document)).toEqual([]);
  const expected = await execute({ schema, document, variableValues: variables, contextValue: context() });
  const run = executor(schema, 0);
  let compiled = true;
  for (let round = 0; round < 2; round++) {
    const result = await run({
      document,
      operation: getOperationAST(document)!,
      variables,
      context: context(),
    });
    if (result) expect(shown(result)).toBe(shown(expected));
    else compiled = false;
  }
  return compiled;
}

const AWKWARD = JSON.stringify('"\'`${1}\\ %s $& \n\u2028 */ __proto__');
const NAMED = 'query($n: String) { doctors(where: { name: { eq: $n } }) { totalCount } }';
const FIRST = 'query($n: Int = 1) { doctors(first: $n) { nodes { key } } }';

test.each<[string, object?]>([
  [
    '{ patients { totalCount pageInfo { hasNextPage } edges { node { id key version name birthDate allergies diagnosis address { city } addressRef { id stale pinnedVersion } careTeam { nodes { name } } } } } }',
  ],
  [
    '{ appointments(orderBy: { startsAt: DESC }) { nodes { startsAt rate { amount } referrer(revision: LATEST) { name } doctor(revision: AS_WRITTEN) { id } commit { number at metadata hash } } } }',
  ],
  [
    '{ observations { nodes { value metadata missingReason } } billingRateTimeline(id: "BillingRate:consultation") { nodes { valid { from to } record { amount } } } }',
  ],
  [
    '{ history(id: "Doctor:grey") { nodes { operation cid valid { from } changes { field before after } previous { version } next { version } } } }',
  ],
  [
    '{ commits(first: 3) { nodes { id author revisions { totalCount nodes { recordId } } } } tags { nodes { name commit { number } } } }',
  ],
  [
    '{ blame(id: "Doctor:grey") { field revision { version } } diff(id: "Doctor:grey", from: 0) { field after } verify { ok commitsChecked } spaces { totalCount } }',
  ],
  [
    '{ __typename doctor(key: "grey") { ...A name ... on Node { id } ...A ...R } } fragment A on Doctor { commit { at } n: name } fragment R on Record { __typename key commit { number } }',
  ],
  [
    '{ doctors(where: { or: [{ not: { key: { in: "grey" } } }, { patients: { some: { name: { startsWith: "A" } } } }] }) { nodes { key } } }',
  ],
  [
    'query($o: [DoctorOrder!], $at: AsOf, $after: String) { doctors(orderBy: $o, asOf: $at, after: $after) { nodes { key } } }',
    { o: { name: 'DESC' }, at: 2 },
  ],
  [
    'query($m: MissingReason) { observations(where: { missingReason: { in: [DECLINED], ne: $m } }) { totalCount } }',
    { m: 'UNKNOWN' },
  ],
  ['query($f: StringFilter) { doctors(where: { email: $f }) { totalCount } }', { f: { isNull: true } }],
  [`{ doctor(id: ${AWKWARD}) { name } }`],
  [`query($id: ID = ${AWKWARD}) { doctor(id: $id) { name } }`],
  [NAMED, { n: 'Åsa Lindqvist' }],
  [FIRST],
  [FIRST, { n: 2 }],
  ['{ a: doctor(key: "grey") { name } b: doctor(key: "grey", asOf: 9999) { name } }'],
  ['{ doctor(key: "grey") { appointments(first: -1) { totalCount } name } a: doctor(key: "none") { name } }'],
  ['{ doctors(first: -1) { totalCount } }'],
  ['{ doctors { nodes { appointments(first: -1) { totalCount } } } }'],
  [getIntrospectionQuery()],
])('compiled code answers as graphql-js does: %s (%#)', async (...[query, variables]) => {
  expect(await compare(query, variables)).toBe(true);
});

test.each<[string, object?]>([
  [NAMED],
  [NAMED, { n: null }],
  [NAMED, { n: 5 }],
  [FIRST, { n: null }],
  [FIRST, { n: 1.5 }],
  ['query($n: Int! = 1) { doctors(first: $n) { nodes { key } } }'],
  ['query($id: ID = "Doctor:grey") { history(id: $id) { totalCount } }', { id: null }],
  ['query($id: ID!) { history(id: $id) { totalCount } }'],
  ['query($at: AsOf) { commit(asOf: $at) { number } }', { at: 'soon' }],
  [
    'query($w: DoctorWhere) { doctors(where: $w) { nodes { key } } }',
    { w: { not: { and: [{ key: { eq: 'grey' } }] } } },
  ],
  ['query($constructor: String) { __proto__: doctors(after: $constructor) { toString: totalCount } }'],
  [
    '{ record(id: "Doctor:grey") { __typename key ... on Doctor { name } ... on Patient { allergies } } node(id: "Patient:ana") { id } }',
  ],
  [
    'query($a: Boolean!, $b: Boolean!) { doctor(key: "grey") { commit @skip(if: $a) { at } ...F @include(if: $b) ...F key } } fragment F on Doctor { commit { number } }',
    { a: true, b: false },
  ],
  ['{ a: doctor(id: "x") { key } b: doctor(key: "grey", asOf: 9999) { key } c: doctor(id: "y") { key } }'],
])('it declines where graphql-jit might differ: %s (%#)', async (...[query, variables]) => {
  expect(await compare(query, variables)).toBe(false);
});

test('a restricted field is refused alike, once or in every row', async () => {
  const reader = () => api.annals.context({ caller: { id: 'r', roles: ['reader'] } as any });
  expect(await compare('{ patient(key: "ana") { name diagnosis } }', {}, reader)).toBe(true);
  await compare('{ patients { nodes { name diagnosis } } }', {}, reader);
});

test.each([
  ['query($v: JSON) { echo(json: { a: [$v] }) }', { v: 1 }],
  ['query($v: String) { echo(input: { text: $v }) }', {}],
  ['query($v: String) { echo(input: { text: $v }) }', { v: null }],
  ['query($v: In) { echo(input: $v) }', { v: { text: null } }],
  ['query($v: In) { echo(input: $v) }', { v: {} }],
  ['{ echo(json: { __proto__: { a: 1 } }) }', {}],
  ['query($v: JSON = { __proto__: { a: 1 } }) { echo(json: $v) }', {}],
  ['query($v: JSON) { echo(json: $v) }', JSON.parse('{ "v": { "__proto__": { "a": 1 } } }')],
  [`{ echo(input: { text: ${AWKWARD} }, json: [${AWKWARD}]) }`, {}],
  [`query($v: String = ${AWKWARD}) { echo(input: { text: $v }) }`, {}],
  ['{ missing }', {}],
])('arguments arrive alike, and a null that is not allowed fails alike: %s %j', async (query, variables) => {
  const schema = buildSchema(
    'scalar JSON input In { text: String } type Query { echo(json: JSON, input: In): String missing: Int! }',
  );
  schema.getQueryType()!.getFields().echo!.resolve = (_, { json, input }) => JSON.stringify({ json, input });
  await compare(query, variables, () => ({}), schema);
});

test.each([
  [
    'a patch leaves out what its variables leave out',
    'updateDoctor(id: "Doctor:d", patch: { name: "B", phone: $v }) { record { phone } }',
    'B',
  ],
  [
    'mutations stop at a failure',
    'a: deleteDoctor(id: "Doctor:none") { __typename } b: putDoctor(key: "d", input: { name: "B", phone: $v }) { __typename }',
    'A',
  ],
])('%s', async (_, fields, name) => {
  const space = randomUUID();
  const session = api.annals.session({ space });
  await session.put(Doctor, 'd', { name: 'A', phone: '1' });
  expect(await compare(`mutation($v: String) { ${fields} }`, {}, () => api.annals.context({ space }))).toBe(
    false,
  );
  expect(await session.get(Doctor, 'd')).toMatchObject({ name, phone: '1' });
});

test('over HTTP, errors keep their codes and hide internals once a query is compiled', async () => {
  const { send } = api.space('default');
  const ask = (at: number) => send('query($at: AsOf) { doctor(key: "none", asOf: $at) { name } }', { at });
  const failures = async () => {
    const refused = await ask(9999);
    const rows = jest
      .spyOn(api.annals.bind().store.database, 'rows')
      .mockRejectedValue(new Error('SELECT secret'));
    return [refused, await ask(1).finally(() => rows.mockRestore())];
  };
  const interpreted = await failures();
  expect(interpreted.map(({ errors }) => errors[0].extensions.code === 'INTERNAL_SERVER_ERROR')).toEqual([
    false,
    true,
  ]);
  expect(JSON.stringify(interpreted)).not.toContain('secret');
  for (let run = 0; run < 20; run++) await ask(1);
  jest.mocked(execute).mockClear();
  expect(await failures()).toEqual(interpreted);
  // The refusal came from compiled code. Only the internal failure was run again.
  expect(execute).toHaveBeenCalledTimes(1);
});

test('if compiling throws, graphql-js answers and the log has the cause', async () => {
  const { data } = api.space('default');
  const ask = () => data('{ uncompilable: doctor(key: "grey") { key } }');
  for (let run = 0; run < 20; run++) await ask();
  logger.error.mockClear();
  jest.mocked(compileQuery).mockImplementationOnce(() => {
    throw new RangeError('Too deep');
  });
  expect(await ask()).toEqual({ uncompilable: { key: 'grey' } });
  expect(JSON.stringify(logger.error.mock.calls)).toContain('RangeError');
});
