import { Doctor } from '../../../src/clinic/entities';
import { useApi } from '../../support/api';
import { sql } from '../../support/sql';
import { historySpace } from './history-space';

const api = useApi();
const TAG =
  'mutation ($name: String!, $asOf: AsOf) { createTag(name: $name, asOf: $asOf) { commit { number } } }';

async function withTwoCommits() {
  const space = historySpace(api);
  for (const name of ['A', 'B']) await space.commit((c) => c.put(Doctor, 'a', { name }));
  return space;
}

test('a tag names a commit for good, in its own space', async () => {
  const [{ data, error, read, name }, other] = await Promise.all([withTwoCommits(), withTwoCommits()]);
  await data(TAG, { name: 'lock', asOf: 1 });
  expect(await error(TAG, { name: 'lock' })).toMatchObject({ code: 'ALREADY_EXISTS' });
  expect(await other.error('{ commit(asOf: "tag:lock") { number } }')).toMatchObject({
    code: 'BAD_USER_INPUT',
  });
  expect(await other.read('tags { totalCount nodes { name } }')).toEqual({ totalCount: 0, nodes: [] });
  expect(await other.data(TAG, { name: 'lock' })).toEqual({ createTag: { commit: { number: 2 } } });

  for (const url of [api.database.serverUrl, api.database.ownerUrl]) {
    for (const change of ['UPDATE annals.tags SET commit_number = 2', 'DELETE FROM annals.tags']) {
      await expect(sql(url, `${change} WHERE space = $1`, [name])).rejects.toThrow(
        /permission denied|append-only/i,
      );
    }
  }
  expect(await read('doctor(key: "a", asOf: "tag:lock") { name }')).toEqual({ name: 'A' });
  expect(await read('diff(id: "Doctor:a", from: "tag:lock") { after }')).toEqual([{ after: 'B' }]);
});

test('a tag sees the write before it in the same request', async () => {
  const { data } = await withTwoCommits();
  const { createTag } = await data(`mutation {
    putDoctor(key: "b", input: { name: "B" }) { commit { number } }
    createTag(name: "t") { commit { number } }
  }`);
  expect(createTag.commit.number).toBe(3);
});

test('any text is a name, and tags page by it', async () => {
  const { data, read } = await withTwoCommits();
  const names = ['1', "a 'b' tag:c", 'z\u00e9'];
  for (const name of names.toReversed()) await data(TAG, { name, asOf: 1 });
  for (const name of names) {
    expect(await read(`commit(asOf: "tag:${name}") { number }`)).toEqual({ number: 1 });
  }
  const first = await read('tags(first: 2) { totalCount nodes { name } pageInfo { endCursor } }');
  const rest = await read(`tags(after: "${first.pageInfo.endCursor}") { nodes { name } }`);
  expect([first.totalCount, ...[...first.nodes, ...rest.nodes].map(({ name }) => name)]).toEqual([
    3,
    ...names,
  ]);
});

test('a bad name, or a point without a commit, is refused', async () => {
  const { error, read } = await withTwoCommits();
  const names = ['', '  ', 'a\0', 'x'.repeat(256)].map((name) => ({ name }));
  const points = [0, 3, '2001-01-01T00:00:00Z', 'tag:none'].map((asOf) => ({ name: 't', asOf }));
  for (const bad of [...names, ...points])
    expect(await error(TAG, bad)).toMatchObject({ code: 'BAD_USER_INPUT' });
  expect(await historySpace(api).error(TAG, { name: 't' })).toMatchObject({ code: 'BAD_USER_INPUT' });
  expect(await read('tags { totalCount }')).toEqual({ totalCount: 0 });
});
