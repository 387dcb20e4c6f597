import { Stored } from '../../../src/index';
import { defineEntity } from '../../model/define-entity';
import { useApi } from '../../support/api';

const long = `${'9'.repeat(400)}.${'1'.repeat(400)}`;
const TYPES: Record<string, { edges: any[]; bad: any[]; options?: object }> = {
  text: { edges: ['', ' \'"\\\n😀\uffff$1', 'NULL'], bad: ['\0', '\udc00'] },
  int: { edges: [0, -(2 ** 31), 2 ** 31 - 1], bad: [2 ** 31, 0.5] },
  bigint: {
    edges: ['0', '-9223372036854775808', '9223372036854775807'],
    bad: ['9223372036854775808', 2 ** 53],
  },
  float: { edges: [0, Number.MIN_VALUE, -Number.MAX_VALUE, 0.1 + 0.2], bad: ['1'] },
  boolean: { edges: [false, true], bad: [0] },
  decimal: { edges: ['0', '-0.010', long], bad: ['NaN', '1e9999', 0.1 + 0.2] },
  date: { edges: ['0001-01-01', '9999-12-31', '2024-02-29'], bad: ['2023-02-29', '0000-01-01'] },
  instant: {
    edges: ['0001-01-01T00:00:00.000000Z', '9999-12-31T23:59:59.999999Z'],
    bad: ['2025-01-01', '9999-12-31T23:00:00-02:00'],
  },
  enum: { edges: ['A', 'b_2'], bad: ['C'], options: { values: ['A', 'b_2'], enumName: 'Letter' } },
  json: {
    edges: [false, '', 'null', [], JSON.parse('{"__proto__":[null,1e308,5e-324],"toJSON":{}}')],
    bad: [{ a: '\0' }],
  },
  uuid: {
    edges: ['00000000-0000-0000-0000-000000000000', 'ffffffff-ffff-ffff-ffff-ffffffffffff'],
    bad: ['f'],
  },
  'text[]': { edges: [[], ['', 'NULL', '{a,"b"}\\']], bad: [['\0'], [null]] },
};
const cases = Object.entries(TYPES).map(([type, rest], index) => ({
  type: type as any,
  name: `T${index}`,
  sortable: !['json', 'text[]'].includes(type),
  ...rest,
}));
const api = useApi({
  entities: cases.map(({ type, name, sortable, edges, options }) =>
    defineEntity(name, {
      value: Stored(type, { ...options, unique: sortable }),
      order: Stored(type, { ...options, nullable: true, index: sortable }),
      fallback: Stored(type, { ...options, default: edges[0] }),
    }),
  ),
});

describe.each(cases)('$type', ({ name, edges, bad, sortable }) => {
  const put = `mutation($key: String!, $input: ${name}Input!) { it: put${name}(key: $key, input: $input) { commit { number } record { value order fallback } } }`;

  test('round-trips at its edges, with nulls, defaults applied and rewrites seen as no change', async () => {
    const { data } = api.space();
    for (const value of edges) {
      const expected = { value, order: null, fallback: edges[0] };
      const { it } = await data(put, { key: 'a', input: { value } });
      const read = await data(`{ live: ${name.toLowerCase()}(key: "a") { value order fallback }
        past: ${name.toLowerCase()}(key: "a", asOf: ${it.commit.number}) { value order fallback } }`);
      expect([it.record, read.live, read.past]).toEqual([expected, expected, expected]);
      expect((await data(put, { key: 'a', input: { value } })).it.commit).toBeNull();
    }
  });

  test('refuses what it cannot hold', async () => {
    for (const value of bad)
      expect((await api.space().error(put, { key: 'a', input: { value } })).code).toBe('BAD_USER_INPUT');
  });

  if (sortable)
    test('can be unique and indexed', async () => {
      const { data, error } = api.space();
      for (const [key, value] of edges.entries()) {
        await data(put, { key: `${key}`, input: { value, order: value } });
        expect((await error(put, { key: 'rival', input: { value } })).code).toBe('UNIQUE_VIOLATION');
      }
    });
});

test('a number literal that overflows is BAD_USER_INPUT', async () => {
  for (const { name } of cases.filter(({ type }) =>
    ['int', 'bigint', 'float', 'decimal', 'json'].includes(type),
  )) {
    const { code } = await api
      .space()
      .error(`mutation { create${name}(input: { value: ${'9'.repeat(1001)} }) { commit { number } } }`);
    expect([name, code]).toEqual([name, 'BAD_USER_INPUT']);
  }
});
