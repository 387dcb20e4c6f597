import { OPERATORS } from '../../../src/model/operators';
import { useApi } from '../../support/api';
import { Sample, VALUES } from './sample';
import { keys } from './story';

const api = useApi({ entities: [Sample] });
const QUERY = `query($where: SampleWhere) {
  live: samples(where: $where) { nodes { key } } past: samples(where: $where, asOf: 1) { nodes { key } } }`;
let space: ReturnType<typeof api.space>;

// Records 0, 1 and 2 hold those values of each type, and n holds nulls. A second commit makes the first past.
beforeAll(async () => {
  space = api.space();
  await space.session.commitChanges((changes) => {
    for (const index of [0, 1, 2]) {
      changes.put(
        Sample,
        String(index),
        Object.fromEntries(Object.entries(VALUES).map(([name, values]) => [name, values[index]])),
      );
    }
    changes.put(Sample, 'n', {});
  });
  await space.session.update(Sample, 'n', { parent: { key: '0' } });
});

async function expectMatches(where: object, expected: string) {
  const { live, past } = await space.data(QUERY, { where });
  expect([where, keys(live).join(''), keys(past).join('')]).toEqual([where, expected, expected]);
}

const SPECIAL: Record<string, [string, unknown, string][]> = {
  text: [
    ['contains', '%', '1'],
    ['contains', '_\\', '1'],
    ['contains', '', '012'],
    ['contains', 'COLE', ''],
    ['containsIgnoreCase', 'éCOLE', '2'],
    ['containsIgnoreCase', '_', '1'],
    ['startsWith', "a'", '1'],
    ['startsWith', '_', ''],
    ['endsWith', '\\', '1'],
    ['endsWith', 'col', ''],
  ],
  boolean: [
    ['eq', false, '0'],
    ['ne', false, '12n'],
  ],
  json: [
    ['contains', { b: [2] }, '1'],
    ['contains', [1], '2'],
    ['eq', 'text', '0'],
    ['hasKey', 'a', '1'],
    ['hasKey', 'z', ''],
  ],
  tags: [
    ['has', 'NULL', '1'],
    ['has', 'x', '12'],
    ['hasAll', ['x', '{"\\,'], '1'],
    ['hasAll', [], '012'],
    ['hasAny', ['x', 'z'], '12'],
    ['hasAny', [], ''],
    ['isEmpty', true, '0'],
    ['isEmpty', false, '12'],
  ],
};

test.each(Object.keys(VALUES))('every operator on a column of %s, live and past', async (name) => {
  const [low, middle] = VALUES[name]!;
  const operators: readonly string[] = OPERATORS[(name === 'tags' ? 'text[]' : name) as 'text'];
  const byValue: [string, unknown, string][] = [
    ['eq', middle, '1'],
    ['ne', middle, '02n'],
    ['gt', middle, '2'],
    ['gte', middle, '12'],
    ['lt', middle, '0'],
    ['lte', middle, '01'],
    ['in', [low, middle], '01'],
    ['in', [], ''],
    ['notIn', [low, middle], '2n'],
    ['notIn', [], '012n'],
  ];
  const cases = [
    ...(name === 'boolean' ? [] : byValue.filter(([operator]) => operators.includes(operator))),
    ['eq', null, 'n'],
    ['ne', null, '012'],
    ['isNull', true, 'n'],
    ['isNull', false, '012'],
    ...(SPECIAL[name] ?? []),
  ] as typeof byValue;
  expect(new Set(cases.map(([operator]) => operator))).toEqual(new Set(operators));
  for (const [operator, value, expected] of cases)
    await expectMatches({ [name]: { [operator]: value } }, expected);
});

test.each([
  [{ not: { int: { gt: 0 } } }, '0n'],
  [{ not: { not: { int: { gt: 0 } } } }, '12'],
  [{ or: [{ int: { lt: 0 } }, { key: { eq: 'n' } }] }, '0n'],
  [{ not: { or: [{ int: { lt: 0 } }, { enum: { eq: 'C' } }] } }, '1n'],
  [{ and: [{ int: { gt: 0 } }, { not: { tags: { has: 'NULL' } } }] }, '2'],
  [{ int: { gt: 0, lt: 10 }, key: { containsIgnoreCase: '1' } }, '1'],
  [{ and: [] }, '012n'],
  [{ or: [] }, ''],
  [{ not: {} }, ''],
  [{ not: null, or: null, int: null }, '012n'],
])('and, or and not have two truth values: %j', (where, expected) => expectMatches(where, expected));

test('a relation that may dangle reads null once its target is deleted, and matches no filter', async () => {
  const { session, data } = api.space();
  await session.put(Sample, 'parent', {});
  await session.put(Sample, 'child', { parent: { key: 'parent' } });
  await session.delete(Sample, 'parent');
  expect(
    await data(
      '{ sample(key: "child") { parent { key } parentRef { key } } samples(where: { parent: {} }) { totalCount } }',
    ),
  ).toEqual({
    sample: { parent: null, parentRef: { key: 'parent' } },
    samples: { totalCount: 0 },
  });
});

describe.each(['a\0', '\ud800'])('the text %j gives BAD_USER_INPUT', (bad) => {
  test('in any filter', async () => {
    const filters = [
      ...OPERATORS.text
        .filter((operator) => operator !== 'isNull')
        .map((operator) => ({ text: { [operator]: /^(in|notIn)$/.test(operator) ? [bad] : bad } })),
      ...['key', 'bigint', 'decimal', 'date', 'instant', 'enum', 'uuid', 'json'].map((name) => ({
        [name]: { eq: bad },
      })),
      { json: { hasKey: bad } },
      { json: { contains: { [bad]: 1 } } },
      { tags: { has: bad } },
      { tags: { hasAny: [bad] } },
      { parentRef: { key: { eq: bad } } },
      { parent: { text: { eq: bad } } },
    ];
    for (const where of filters)
      expect([where, (await space.error(QUERY, { where })).code]).toEqual([where, 'BAD_USER_INPUT']);
  });

  test.each([
    ['String', 'sample(key: $v)', ''],
    ['String', 'samples(after: $v)', ''],
    ['String', 'commits(before: $v)', ''],
    ['AsOf', 'samples(asOf: $v)', 'tag:'],
    ['AsOf', 'commit(asOf: $v)', '1'],
    ['Instant', 'samples(validAt: $v)', ''],
  ])('as the %s in %s', async (type, field, prefix) => {
    expect(
      (await space.error(`query($v: ${type}) { ${field} { __typename } }`, { v: prefix + bad })).code,
    ).toBe('BAD_USER_INPUT');
  });
});

test.each([
  { int: { gt: null } },
  { int: { eq: 2 ** 31 } },
  { bigint: { eq: '9223372036854775808' } },
  { decimal: { eq: '1e9999' } },
])('the filter %j gives BAD_USER_INPUT', async (where) =>
  expect((await space.error(QUERY, { where })).code).toBe('BAD_USER_INPUT'),
);

test('the library refuses an unknown field or operator', async () => {
  for (const where of [{ txt: { eq: 'a' } }, { int: { contains: 1 } }, { int: 1 }, { or: {} }]) {
    await expect(space.session.list(Sample, { where } as any)).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
    });
  }
});

test('a filter with more values than a statement can carry is refused, and `in` takes them', async () => {
  const many = Array.from({ length: 70_000 }, (_, index) => String(index));
  const or = many.map((eq) => ({ key: { eq } }));
  await expect(space.session.list(Sample, { where: { or } })).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
  });
  expect(keys(await space.session.list(Sample, { where: { key: { in: many } } }))).toEqual(['0', '1', '2']);
});
