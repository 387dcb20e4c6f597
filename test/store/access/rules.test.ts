import { useApi } from '../../support/api';
import { codeOf, entities, keysOf, Link, Memo, Note, refusal, Room, Shift, ward, year } from './ward';

const api = useApi({ entities });

async function notes() {
  const space = ward(api);
  const [ann, bob] = [space.as('ann'), space.as('bob')];
  await space.admin.put(Room, 'r', { name: 'A' });
  await ann.put(Note, 'a', { owner: 'ann', room: { key: 'r', pin: true } }, { reason: 'hers' });
  await bob.put(Note, 'b', { owner: 'bob', code: 'x', room: { key: 'r', pin: true } }, { reason: 'his' });
  await bob.put(Link, 'l', { followed: 'b', pinned: 'b' });
  return { ...space, ann, bob };
}

test('a record outside the rule is absent from every read', async () => {
  const { admin, ann, bob } = await notes();
  await bob.put(Shift, 's', { owner: 'bob' }, year(2020));
  const view = await bob.get(Note, 'b', { asOf: 3 });
  const his = { owner: { eq: 'bob' } };
  const count = async (page: any) => (await page).totalCount();
  const sightings = async (s: any) => {
    const link = await s.get(Link, 'l');
    const found = await Promise.all([
      s.get(Note, 'b'),
      s.get(Note, 'b', { version: 1 }),
      s.record(view.id),
      s.get(Shift, 's'),
      link.followed.load(),
      link.pinned.load(),
      link.pinned.load('AS_WRITTEN'),
      count(s.list(Note, { where: his })),
      count(s.list(Note, { where: his, asOf: 3 })),
      count(s.list(Shift)),
      count((await s.get(Room, 'r')).notes.list({ where: his })),
      count(s.list(Room, { where: { notes: { some: his } } })),
      count(s.list(Link, { where: { followed: his } })),
      count(s.list(Link, { where: { pinned: his } })),
      count(s.timeline(Shift, 's')),
      count(s.history('Note:b')),
      count((await s.commitAt(3)).revisions()),
      count(s.commits({ where: { entity: 'Shift' } })),
      (await s.diff('Note:b', { from: 1 })).length,
      (await s.blame('Note:b')).length,
    ]);
    return found.map(Boolean);
  };
  expect(await sightings(ann)).not.toContain(true);
  expect(await sightings(bob)).not.toContain(false);
  expect(await sightings(admin)).not.toContain(false);
});

test('the log stays gapless, but tells nothing of unseen commits', async () => {
  const { ann } = await notes();
  const { nodes } = await ann.commits();
  expect(nodes.map(({ reason }: any) => reason)).toEqual([null, 'hers', null, null]);
  const byBob = await ann.commits({ where: { author: { eq: 'bob' } } });
  expect(byBob.nodes.map(({ number }: any) => number)).toEqual([4]);
});

test('history goes with the newest content, and outlasts a deletion', async () => {
  const { admin, ann, bob } = await notes();
  await admin.update(Note, 'a', { owner: 'bob' });
  expect(await ann.get(Note, 'a', { asOf: 2 })).toBeNull();
  await bob.delete(Note, 'a');
  expect((await bob.history('Note:a')).nodes).toHaveLength(3);
  expect(await codeOf(bob.revert('Note:a', 1))).toBe('FORBIDDEN');
  expect(await codeOf(bob.revert('Note:a', 2))).toBe('accepted');
});

test.each<[string, (session: any) => Promise<unknown>]>([
  ['update', (s) => s.update(Note, 'b', { owner: 'ann' }, { expectedVersion: 7 })],
  ['delete', (s) => s.delete(Note, 'b')],
  ['revert', (s) => s.revert('Note:b', 1)],
  ['follow', (s) => s.create(Link, { followed: 'b' }, { key: 'new' })],
  ['pin', (s) => s.create(Link, { pinned: { key: 'b', version: 1, allowStale: true } })],
])('to %s an unseen record fails as for a missing one', async (_, act) => {
  const empty = ward(api);
  await empty.admin.createSpace(empty.name);
  const unseen = await refusal(act((await notes()).ann));
  expect(unseen.code).toBe('NOT_FOUND');
  expect(unseen).toEqual(await refusal(act(empty.as('ann'))));
});

test('no write takes a record into or out of sight, and its neighbours are unharmed', async () => {
  const { admin, ann } = await notes();
  const codes = await Promise.all(
    [
      ann.put(Note, 'b', { owner: 'ann' }),
      ann.update(Note, 'a', { owner: 'bob' }),
      ann.update(Note, 'a', { owner: 'bob' }, { dryRun: true }),
      ann.create(Note, { owner: 'bob' }),
      ann.create(Shift, { owner: 'bob' }),
      ann.revertCommit(3),
      ann.update(Note, 'a', { body: 'dry' }, { dryRun: true }),
      ann.put(Room, 'q', { name: 'B' }),
    ].map(codeOf),
  );
  expect(codes).toEqual([...Array(6).fill('FORBIDDEN'), 'accepted', 'accepted']);
  expect((await admin.commitAt()).number).toBe(5);
  expect((await admin.list(Note)).nodes.map(({ version }: any) => version)).toEqual([1, 1]);
});

test('a repin and an undo touch only what the caller sees', async () => {
  const { admin, ann } = await notes();
  await admin.update(Room, 'r', { name: 'B' });
  const { commit, outcomes } = await ann.repin(Note, 'room', {});
  expect(outcomes.map(({ recordId }: any) => recordId)).toEqual(['Note:a']);
  await ann.revertCommit(commit.number);
  expect((await ann.get(Note, 'a')).room.pinnedVersion).toBe(1);
});

test('a clash names no unseen record', async () => {
  const { ann, bob } = await notes();
  await bob.update(Note, 'b', { room: 'r' });
  const errors = [await refusal(ann.update(Note, 'a', { code: 'x' })), await refusal(ann.delete(Room, 'r'))];
  expect(errors.map(({ code }) => code)).toEqual(['UNIQUE_VIOLATION', 'STILL_REFERENCED']);
  expect(JSON.stringify(errors)).not.toContain('Note:b');
});

test('a rule can admit all or none, and admits none for a missing claim', async () => {
  const { admin, as } = ward(api);
  await admin.put(Memo, 'm', { team: 'red' });
  const seen = async (claims: object) => keysOf(await as('ann', ['reader'], claims).list(Memo));
  const claims = [{ team: 'red' }, { all: true }, { all: false }, { team: null }, {}];
  expect(await Promise.all(claims.map(seen))).toEqual([['m'], ['m'], [], [], []]);
});

test('a rule that throws fails its own write, and the space goes on', async () => {
  const { name, admin } = ward(api);
  await admin.createSpace(name);
  const claimless = api.annals.session({ space: name, caller: { roles: ['writer'], spaces: [name] } });
  const [broken, sound] = await Promise.allSettled([
    claimless.put(Memo, 'm', { team: 'red' }),
    admin.put(Room, 'r', { name: 'A' }),
  ]);
  expect(broken).toMatchObject({ status: 'rejected', reason: { name: 'TypeError' } });
  expect(sound).toMatchObject({ value: { commit: { number: 1 } } });
});

test("correcting a former owner's span does not hand the record back to them", async () => {
  const { admin, ann, bob } = await notes();
  await admin.put(Shift, 's', { owner: 'ann' }, year(2020));
  await admin.put(Shift, 's', { owner: 'bob' }, year(2021));
  await admin.put(Shift, 's', { owner: 'ann' }, year(2019, 2020));
  expect(await (await ann.history('Shift:s')).totalCount()).toBe(0);
  expect(await (await bob.history('Shift:s')).totalCount()).toBe(3);
});
