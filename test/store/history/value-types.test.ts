import { Stored } from '../../../src/index';
import { defineEntity } from '../../model/define-entity';
import { useApi } from '../../support/api';

/** Two values of each type, some of them not in the spelling that the API returns. */
const PAIRS = Object.entries({
  text: ['', 'NULL'],
  int: [0, -1],
  bigint: [1, '9223372036854775807'],
  float: [0, 0.1 + 0.2],
  boolean: [false, true],
  decimal: [1, '-0.010'],
  date: ['0001-01-01', '2024-02-29'],
  instant: ['2025-01-01 02:00:00+02', '2025-01-01T00:00:00.000001Z'],
  enum: ['A', 'b_2'],
  json: ['null', { b: [null], a: 1 }],
  uuid: ['00000000-0000-0000-0000-000000000000', 'FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF'],
  'text[]': [[], ['', '{a,"b"}']],
});
const FIELDS = PAIRS.map((_, index) => `someField${index}`);
const byField = (make) => Object.fromEntries(PAIRS.map((pair, index) => [FIELDS[index], make(...pair)]));
const ENUM = { values: ['A', 'b_2'], enumName: 'Letter' };
const api = useApi({
  entities: [
    defineEntity(
      'Sample',
      byField((type) => Stored(type, { nullable: true, ...(type === 'enum' && ENUM) })),
    ),
  ],
});

test('every type is spelled in history as a read spells it, and survives revert and undo', async () => {
  const { data } = api.space();
  const read = async () => (await data(`{ sample(key: "a") { ${FIELDS.join(' ')} } }`)).sample;
  const put = async (input) => {
    await data(
      'mutation ($input: SampleInput!) { putSample(key: "a", input: $input) { commit { number } } }',
      { input },
    );
    return read();
  };
  const first = await put(byField((_, values) => values[0]));
  const second = await put(byField((_, values) => values[1]));

  const changes = FIELDS.map((field) => ({ field, before: first[field], after: second[field] }));
  expect(
    await data(`{
      history(id: "Sample:a", last: 1) { nodes { changes { field before after } } }
      diff(id: "Sample:a", from: 1) { field before after }
      blame(id: "Sample:a") { field revision { version } }
    }`),
  ).toEqual({
    history: { nodes: [{ changes }] },
    diff: changes,
    blame: FIELDS.map((field) => ({ field, revision: { version: 2 } })),
  });

  await data('mutation { revert(id: "Sample:a", toVersion: 1) { commit { number } } }');
  expect(await read()).toEqual(first);
  await data('mutation { revertCommit(number: 3) { commit { number } } }');
  expect(await read()).toEqual(second);
});
