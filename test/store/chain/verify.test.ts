import { useApi } from '../../support/api';
import { entities, Item, ledger, Rate, years } from './ledger';

const api = useApi({ entities });
const VERIFY = `query($expect: VerificationInput) { verify(expect: $expect) {
  ok commitsChecked versionsChecked head { number hash } problem { commitNumber recordId message } } }`;

test('an untouched space verifies, and so does an empty one', async () => {
  const { data, session } = await ledger(api);
  const head = { number: 9, hash: (await session.commitAt()).hash };
  const passed = { ok: true, commitsChecked: 9, versionsChecked: 15, head, problem: null };
  expect((await data(VERIFY, { expect: head })).verify).toEqual(passed);
  expect(await api.space().session.verify()).toMatchObject({ ok: true, commitsChecked: 0, head: null });
});

test('verify and rebuild hold under concurrent writes', async () => {
  const { session } = await ledger(api);
  let done = false;
  const writing = (async () => {
    for (let n = 0; !done; n++) {
      await session.put(Rate, 'r', { amount: n }, years(2000 + (n % 7), 2008 + (n % 5)));
      await session.put(Item, 'a', { name: `${n}` });
    }
  })();
  const results: any[] = [];
  for (let round = 0; round < 4; round++) {
    results.push(await session.verify());
    await session.rebuild();
  }
  done = true;
  await writing;
  expect(results.map(({ problem }) => problem)).toEqual([null, null, null, null]);
  expect(results[3].head.number).toBeGreaterThan(results[0].head.number);
});

const item = (key: string, version: number) => `WHERE $S AND key = '${key}' AND version = ${version}`;
const forged = (commit: number, ordinal: number) => `INSERT INTO item_versions
  (space, key, version, commit_number, _ordinal, _operation, _changed) VALUES ($N, 'x', 1, ${commit}, ${ordinal}, 'DELETE', '{}')`;
const sample = (set: string, key = 'full') => `UPDATE sample_versions SET ${set} ${item(key, 1)}`;

test.each([
  ['altered content', `UPDATE item_versions SET name = 'x' ${item('a', 2)}`, 2, 'Item:a'],
  ['a respelled decimal', sample('adecimal = -0.01'), 5, 'Sample:full'],
  ['a date moved to BC', sample(`ainstant = '0001-01-01 00:00:00.000001+00 BC'`), 5, 'Sample:full'],
  ['infinity for null', sample(`adate = 'infinity'`, 'scalar'), 5, 'Sample:scalar'],
  ["JSON's null for null", sample(`ajson = 'null'`, 'linked'), 9, 'Sample:linked'],
  ['an overflowing number', sample(`ajson = '1e999'`), 5, 'Sample:full'],
  ['a moved pin', sample('pinned_version = 1', 'linked'), 9, 'Sample:linked'],
  ['a moved period', `UPDATE rate_versions SET valid_to = NULL ${item('r', 2)}`, 3, null],
  ['a faked erasure', `UPDATE item_versions SET name = NULL, _salt = NULL ${item('a', 1)}`, 1, 'Item:a'],
  ['content in a tombstone', `UPDATE item_versions SET name = 'x' ${item('gone', 2)}`, 6, 'Item:gone'],
  [
    'content in an erased version',
    `UPDATE item_versions SET name = 'x' ${item('secret', 1)}`,
    1,
    'Item:secret',
  ],
  ['a deleted version', `DELETE FROM item_versions ${item('b', 1)}`, 1, null],
  ["a commit's only version deleted", `DELETE FROM item_versions ${item('a', 2)}`, 2, null],
  ['a version added to a commit', forged(2, 2), 2, null],
  ['a version after the log', forged(10, 1), 10, 'Item:x'],
  ['a version before the log', forged(0, 1), 0, 'Item:x'],
  ['a version with no position', forged(2, 0), 2, 'Item:x'],
  [
    'reordered versions',
    `UPDATE item_versions SET _ordinal = 5 - _ordinal WHERE $S AND commit_number = 1`,
    1,
    null,
  ],
  ['an altered commit', `UPDATE commits SET author = 'x' WHERE $S AND number = 4`, 4, null],
  ['a deleted commit', 'DELETE FROM commits WHERE $S AND number = 4', 4, null],
  [
    'an inserted commit',
    `INSERT INTO commits (space, number, at, shape, hash) VALUES ($N, 10, now(), 1, '')`,
    10,
    null,
  ],
  [
    'reordered commits',
    `UPDATE commits SET number = -number WHERE $S AND number IN (3, 4);
    UPDATE commits SET number = 7 + number WHERE $S AND number < 0`,
    3,
    null,
  ],
  ['an altered head', `UPDATE spaces SET head_hash = '' WHERE name = $N`, 9, null],
  ['a head beyond the log', 'UPDATE spaces SET head = 12 WHERE name = $N', 10, null],
  ['a deleted space', 'DELETE FROM spaces WHERE name = $N', 9, null],
  ['a dangling tag', 'UPDATE tags SET commit_number = 99 WHERE $S', 99, null],
])('catches %s', async (_, statements, commitNumber, recordId) => {
  const { data, tamper } = await ledger(api);
  await tamper(statements);
  expect((await data(VERIFY)).verify).toMatchObject({ ok: false, problem: { commitNumber, recordId } });
});

test.each([
  ['an altered row', `UPDATE item_current SET size = 9 WHERE $S AND key = 'b'`, 'Item:b'],
  [
    'a stale row',
    `UPDATE item_current SET version = 1, commit_number = 1, size = NULL ${item('b', 2)}`,
    'Item:b',
  ],
  ['a missing row', `DELETE FROM item_current WHERE $S AND key = 'a'`, 'Item:a'],
  ['a missing last row', `DELETE FROM item_current WHERE $S AND key = 'secret'`, 'Item:secret'],
  ['an extra row', `INSERT INTO item_current VALUES ($N, 'gone', 1, 1, 'gone')`, 'Item:gone'],
  ['a missing span', `DELETE FROM rate_current ${item('r', 2)}`, 'Rate:r'],
  ['an altered span', `UPDATE rate_current SET valid_to = '2009-01-01Z' ${item('r', 2)}`, 'Rate:r'],
  [
    'an extra span',
    `INSERT INTO rate_current VALUES ($N, 'r', 1, 1, '2016-01-01Z', '2017-01-01Z', 1)`,
    'Rate:r',
  ],
])('catches %s in a current table, and a rebuild repairs it', async (_, statements, recordId) => {
  const { data, session, tamper } = await ledger(api);
  await tamper(statements);
  expect((await session.verify()).problem).toMatchObject({ commitNumber: null, recordId });
  expect(await data('mutation { rebuildCurrent }')).toEqual({ rebuildCurrent: 10 });
  expect((await session.verify()).problem).toBeNull();
});

test('only a hash kept elsewhere catches a truncated or rewritten chain', async () => {
  const { session, tamper } = await ledger(api);
  await session.put(Item, 'new', { name: 'true' });
  const { head } = await session.verify();
  await tamper(`DELETE FROM commits WHERE $S AND number = 10;
    DELETE FROM item_versions ${item('new', 1)}; DELETE FROM item_current ${item('new', 1)};
    UPDATE spaces SET head = 9, head_at = at, head_hash = hash FROM commits WHERE name = $N AND $S AND number = 9`);
  for (const message of [/missing/, /rewritten/]) {
    expect((await session.verify()).ok).toBe(true);
    const { problem } = await session.verify({ expect: head });
    expect(problem).toMatchObject({ commitNumber: 10, message: expect.stringMatching(message) });
    await session.put(Item, 'new', { name: 'false' });
  }
});

test('a record with more spans than one pass holds verifies and rebuilds', async () => {
  const session: any = api.space().session;
  const day = (n: number) => new Date(Date.UTC(2000, 0, 1 + n));
  await session.commitChanges((changes) => {
    changes.put(Rate, 'r', { amount: -1 }, years(1990));
    for (let n = 0; n < 2100; n++) {
      changes.put(Rate, 'r', { amount: n }, { valid: { from: day(2 * n), to: day(2 * n + 1) } });
    }
    changes.put(Rate, 'r', { amount: -2 }, { valid: { from: day(3990), to: day(4011) } });
  });
  expect(await session.verify()).toMatchObject({ problem: null, versionsChecked: 2102 });
  expect(await session.rebuild()).toBe(4181);
  expect((await session.verify()).problem).toBeNull();
});

test('refuses other callers, and a malformed expectation', async () => {
  for (const caller of [{ roles: ['writer'] }, { roles: ['admin'], spaces: ['other'] }]) {
    const session = api.annals.session({ caller });
    await expect(session.verify()).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(session.rebuild()).rejects.toMatchObject({ code: 'FORBIDDEN' });
  }
  for (const given of [
    { number: 1, hash: 'abc' },
    { number: 0, hash: 'a'.repeat(64) },
  ]) {
    expect((await api.space().error(VERIFY, { expect: given })).code).toBe('BAD_USER_INPUT');
  }
});
