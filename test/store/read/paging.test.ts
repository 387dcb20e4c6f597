import fc from 'fast-check';
import { useApi } from '../../support/api';
import { Sample, VALUES } from './sample';
import { keys } from './story';

const api = useApi({ entities: [Sample] });
type Space = ReturnType<typeof api.space>;
const PAGE_INFO = 'pageInfo { hasNextPage hasPreviousPage startCursor endCursor }';
const QUERY = `query($orderBy: [SampleOrder!], $asOf: AsOf, $first: Int, $after: String, $last: Int, $before: String) {
  samples(orderBy: $orderBy, asOf: $asOf, first: $first, after: $after, last: $last, before: $before) {
    totalCount nodes { key } edges { cursor } ${PAGE_INFO} } }`;
const page = async (space: Space, variables: object) => (await space.data(QUERY, variables)).samples;

async function filled(letters: string) {
  const space = api.space();
  await space.session.commitChanges((changes) => [...letters].map((key) => changes.put(Sample, key, {})));
  return space;
}

async function walk(space: Space, variables: object, size: number, backward: boolean) {
  const found: string[] = [];
  for (let cursor = null, more = true; more && found.length < 100;) {
    const { pageInfo, ...rest }: any = await page(space, {
      ...variables,
      ...(backward ? { last: size, before: cursor } : { first: size, after: cursor }),
    });
    found.splice(backward ? 0 : found.length, 0, ...keys(rest));
    [cursor, more] = backward
      ? [pageInfo.startCursor, pageInfo.hasPreviousPage]
      : [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  return found;
}

test('any order, with nulls, ties and mixed directions, walks both ways as an in-memory sort does', async () => {
  const names = Object.keys(VALUES).filter((name) => name !== 'json' && name !== 'tags');
  const cells = Object.fromEntries(names.map((name) => [name, fc.constantFrom(null, ...VALUES[name]!)]));
  const rows = fc
    .sample(fc.record(cells), { seed: 4, numRuns: 16 })
    .map((values, index) => ({ key: `k${index + 10}`, values }));
  const space = api.space();
  await space.session.commitChanges((changes) =>
    rows.map(({ key, values }) => changes.put(Sample, key, values)),
  );
  await space.session.update(Sample, 'k10', { json: 1 });
  const rank = (row: (typeof rows)[number], name: string) =>
    name === 'key' ? rows.indexOf(row) : [...VALUES[name]!, null].indexOf(row.values[name]);

  const steps = fc.tuple(fc.constantFrom(...names, 'key'), fc.constantFrom('ASC', 'DESC'));
  const property = fc.asyncProperty(
    fc.uniqueArray(steps, { maxLength: 3, selector: ([name]) => name }),
    fc.integer({ min: 3, max: 6 }),
    fc.constantFrom(null, 1),
    async (order, size, asOf) => {
      const total = [...order, ['key', order.at(-1)?.[1] ?? 'ASC'] as const];
      const expected = rows
        .toSorted(
          (a, b) =>
            total
              .map(([name, way]) => (rank(a, name) - rank(b, name)) * (way === 'ASC' ? 1 : -1))
              .find(Boolean) ?? 0,
        )
        .map(({ key }) => key);
      const variables = { asOf, orderBy: order.map(([name, way]) => ({ [name]: way })) };
      expect(
        await Promise.all([walk(space, variables, size, false), walk(space, variables, size, true)]),
      ).toEqual([expected, expected]);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 30, endOnFailure: true });
});

describe('under writes', () => {
  const write = (space: Space) =>
    space.session.commitChanges((changes) => {
      for (const key of 'bdf') changes.delete(Sample, key);
      for (const key of 'ag') changes.put(Sample, key, {});
    });

  test('a cursor is a keyset, and each page of a live list is live', async () => {
    const space = await filled('bdfh');
    const { endCursor } = (await page(space, { first: 2 })).pageInfo;
    await write(space);
    expect(keys(await page(space, { after: endCursor }))).toEqual(['g', 'h']);
  });

  test.each([1, '2999-01-01T00:00:00Z'])('a cursor carries the viewpoint of asOf %p', async (asOf) => {
    const space = await filled('bdfh');
    const { endCursor } = (await page(space, { first: 2, asOf })).pageInfo;
    await write(space);
    for (const again of [asOf, null]) {
      const rest = await page(space, { after: endCursor, asOf: again });
      expect([keys(rest), rest.totalCount]).toEqual([['f', 'h'], 4]);
    }
  });

  test('after and before from different states are refused', async () => {
    const space = await filled('bdfh');
    const after = (await page(space, { asOf: 1 })).pageInfo.startCursor;
    await write(space);
    const before = (await page(space, {})).pageInfo.endCursor;
    expect((await space.error(QUERY, { after, before })).code).toBe('BAD_USER_INPUT');
  });

  test('a cursor into a history carries its viewpoint too', async () => {
    const space = await filled('a');
    await space.session.update(Sample, 'a', { int: 1 });
    const { history } = await space.data(`{ history(id: "Sample:a", first: 1, asOf: 2) { ${PAGE_INFO} } }`);
    await space.session.update(Sample, 'a', { int: 2 });
    const rest = await space.data(
      `{ history(id: "Sample:a", after: "${history.pageInfo.endCursor}") { nodes { version } } }`,
    );
    expect(rest.history.nodes).toEqual([{ version: 2 }]);
  });
});

test('after and before bound a window, and an empty page has no cursors', async () => {
  const space = await filled('abcd');
  const { edges } = await page(space, {});
  expect(keys(await page(space, { after: edges[0].cursor, before: edges[3].cursor }))).toEqual(['b', 'c']);
  expect((await page(space, { first: 0 })).pageInfo).toEqual({
    hasNextPage: true,
    hasPreviousPage: false,
    startCursor: null,
    endCursor: null,
  });
});

test('a malformed or foreign cursor, and bad paging arguments, give BAD_USER_INPUT', async () => {
  const space = await filled('ab');
  const cursorOf = async (from: Space, variables = {}) => (await page(from, variables)).pageInfo.endCursor;
  const own = await cursorOf(space);
  const edited = (index: number, part: unknown) =>
    Buffer.from(
      JSON.stringify(JSON.parse(Buffer.from(own, 'base64url').toString()).with(index, part)),
    ).toString('base64url');
  const cursors = [
    '',
    'nonsense',
    own.slice(0, -3),
    `${own}!`,
    edited(1, ['\0']),
    edited(1, [null]),
    edited(1, []),
    edited(2, -1),
    edited(3, 'soon'),
    await cursorOf(await filled('ab')),
    await cursorOf(space, { orderBy: [{ key: 'DESC' }] }),
    (await space.data(`{ commits { ${PAGE_INFO} } }`)).commits.pageInfo.endCursor,
  ];
  const others = [
    { first: -1 },
    { last: -1 },
    { first: 1, last: 1 },
    { orderBy: [{}] },
    { orderBy: [{ int: 'ASC', text: 'ASC' }] },
  ];
  for (const variables of [...cursors.map((after) => ({ after })), ...others]) {
    expect([variables, (await space.error(QUERY, variables)).code]).toEqual([variables, 'BAD_USER_INPUT']);
  }
  expect((await space.error(QUERY, { first: 1001 })).code).toBe('LIMIT_EXCEEDED');
});
