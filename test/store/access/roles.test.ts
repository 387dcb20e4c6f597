import { useApi } from '../../support/api';
import { Chart, codeOf, Dose, entities, keysOf, Note, Room, ward, year } from './ward';

const api = useApi({ entities });
const RANKS = ['clinician', 'reader', 'writer', 'admin'];

test.each<[string, string, (session: any) => Promise<unknown>]>([
  ['get', 'reader', (s) => s.get(Room, 'r')],
  ['record', 'reader', (s) => s.record('Room:r')],
  ['list', 'reader', (s) => s.list(Room)],
  ['timeline', 'reader', (s) => s.timeline(Dose, 'd')],
  ['history', 'reader', (s) => s.history('Room:r')],
  ['diff', 'reader', (s) => s.diff('Room:r', { from: 1 })],
  ['blame', 'reader', (s) => s.blame('Room:r')],
  ['commitAt', 'reader', (s) => s.commitAt()],
  ['commits', 'reader', (s) => s.commits()],
  ['tags', 'reader', (s) => s.tags()],
  ['createTag', 'writer', (s) => s.createTag('t')],
  ['create', 'writer', (s) => s.create(Room, { name: 'B' })],
  ['a dry run', 'writer', (s) => s.create(Room, { name: 'B' }, { dryRun: true })],
  ['put', 'writer', (s) => s.put(Room, 'r', { name: 'B' })],
  ['update', 'writer', (s) => s.update(Room, 'r', { name: 'B' })],
  ['delete', 'writer', (s) => s.delete(Room, 'r')],
  ['commitChanges', 'writer', (s) => s.commitChanges((changes: any) => changes.delete(Room, 'r'))],
  ['revert', 'writer', (s) => s.revert('Room:r', 1)],
  ['revertCommit', 'writer', (s) => s.revertCommit(1)],
  ['repin', 'writer', (s) => s.repin(Note, 'room', {})],
  ['backfill', 'admin', (s) => s.put(Room, 'r', { name: 'B' }, { at: '2021-01-01T00:00:00Z' })],
  ['erase', 'admin', (s) => s.erase('Room:r', { reason: 'asked' })],
  ['spaces', 'admin', (s) => s.spaces()],
])('%s needs the role %s, and the space', async (_, least, act) => {
  const { name, admin, as } = ward(api);
  await admin.put(Room, 'r', { name: 'A' }, { at: '2020-01-01T00:00:00Z' });
  const stranger = api.annals.session({ space: name, caller: { roles: ['admin'] } });

  expect(await codeOf(act(stranger))).toBe('FORBIDDEN');
  for (const role of RANKS.slice(0, RANKS.indexOf(least)))
    expect(await codeOf(act(as('ann', [role])))).toBe('FORBIDDEN');
  expect(await codeOf(act(as('ann', [least])))).toBe('accepted');
});

test('only an admin brings a space into being', async () => {
  const { name, as } = ward(api);
  const admin = as('root', ['admin']);
  expect(await codeOf(as('ann').put(Room, 'r', { name: 'A' }))).toBe('NOT_FOUND');
  expect(await codeOf(as('ann').createSpace(name))).toBe('FORBIDDEN');
  expect(await codeOf(admin.createSpace('elsewhere'))).toBe('FORBIDDEN');
  expect((await admin.spaces()).nodes).toEqual([]);

  await admin.createSpace(name);
  expect(await codeOf(admin.createSpace(name))).toBe('ALREADY_EXISTS');
  expect((await as('ann').put(Room, 'r', { name: 'A' })).commit).toMatchObject({ number: 1, author: 'ann' });
});

test('an admin lists their own spaces, with counts', async () => {
  const { name, admin, as } = ward(api);
  await ward(api).admin.put(Room, 'other', { name: 'A' });
  await admin.put(Room, 'r', { name: 'A' });
  await admin.delete(Room, 'r');
  await admin.commitChanges((changes: any) => {
    changes.put(Dose, 'd', { amount: 1, drug: 'x' }, year(2020, 2021));
    changes.put(Dose, 'd', { amount: 2, drug: 'x' }, year(2021));
  });
  const { nodes } = await as('root', ['admin']).spaces();
  expect(nodes.map((space: any) => space.name)).toEqual([name]);
  expect(await nodes[0].counts()).toEqual({ records: 1, versions: 4, commits: 3 });
});

test('nothing crosses spaces', async () => {
  const [here, there] = [ward(api).admin, ward(api).admin];
  await there.put(Room, 'r', { name: 'A' });
  await there.put(Note, 'n', { owner: 'ann', code: 'one' });
  await there.createTag('t');
  await here.put(Note, 'mine', { owner: 'ann', code: 'one' });
  const view = await there.get(Room, 'r', { asOf: 1 });
  const after = (await there.list(Note)).pageInfo.endCursor;

  expect(await here.record(view.id)).toBeNull();
  expect(keysOf(await here.list(Note))).toEqual(['mine']);
  expect(await codeOf(here.list(Note, { after }))).toBe('BAD_USER_INPUT');
  await expect(here.list(Note, { asOf: 'tag:t' })).rejects.toThrow('no tag');
  expect(await codeOf(here.put(Chart, 'c', { name: 'C', room: 'r' }))).toBe('NOT_FOUND');
  expect(await codeOf(here.erase('Room:r', { reason: 'asked' }))).toBe('NOT_FOUND');
  expect(await codeOf(here.createTag('t'))).toBe('accepted');
});
