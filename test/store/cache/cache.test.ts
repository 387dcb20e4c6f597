import { Appointment, clinicEntities, Doctor, Patient } from '../../../src/clinic/entities';
import { Annals, type Session } from '../../../src/index';
import { useApi } from '../../support/api';
import { sql } from '../../support/sql';
import { countStatements } from '../../support/statements';

const api = useApi();
const opened: Annals[] = [];
afterEach(() => Promise.all(opened.splice(0).map((annals) => annals.close())));

/** A new space, seen through a new instance (`here`) and through another on the same database (`there`). */
async function twoInstances(cacheBytes?: number) {
  const annals = await Annals.open({
    entities: clinicEntities,
    databaseUrl: api.database.serverUrl,
    cacheBytes,
  });
  opened.push(annals);
  const { name: space, session: there } = api.space();
  const { store } = annals.bind();
  const cached = () => JSON.stringify([...store.cache!.entries.values()]);
  return { annals, store, space, there, here: annals.session({ space }), cached };
}

const put = (session: Session, name: string, key = 'd') => session.put(Doctor, key, { name });
const nameIn = async (session: Session, options = {}) => (await session.get(Doctor, 'd', options))?.name;
const erase = (session: Session) => session.erase('Doctor:d', { reason: 'Asked to' });
const book = async (session: Session, key = 'a') =>
  (await session.put(Appointment, key, { startsAt: '2030-01-01T00:00:00Z', doctor: { key: 'd' } })).record!;

/** Puts a space back to before its first commit, as a restore from an early backup would. */
const restore = (space: string) =>
  sql(
    api.database.superuserUrl,
    `SET session_replication_role = replica;
     ${['commits', 'doctor_versions', 'doctor_current'].map((table) => `DELETE FROM annals.${table} WHERE space = '${space}';`).join('')}
     UPDATE annals.spaces SET head = 0, head_at = NULL, head_hash = NULL WHERE name = '${space}'`,
  );

test('a second read asks only for the head, even after other records have changed', async () => {
  const { here, there, store } = await twoInstances();
  await put(there, 'A');
  await nameIn(here);
  await put(here, 'B', 'other');
  expect(await countStatements(async () => expect(await nameIn(here)).toBe('A'))).toBe(1);
  expect(store.cache).toMatchObject({ hits: 1, misses: 1 });
});

test.each([
  [1, 4],
  [4, 1],
])('the versions at commits %i and %i answer for those between, and no others', async (...asked) => {
  const { here, there, store } = await twoInstances();
  for (const [name, key] of ['Ad', 'Xe', 'Ye', 'Bd', 'Ze', 'Cd']) await put(there, name, key);
  for (const asOf of asked) await nameIn(here, { asOf });
  for (const asOf of [2, 3]) await here.commitAt(asOf);
  const { misses } = store.cache!;
  expect([await nameIn(here, { asOf: 2 }), await nameIn(here, { asOf: 3 })]).toEqual(['A', 'A']);
  expect(store.cache!.misses).toBe(misses);
  expect([await nameIn(here, { asOf: 5 }), await nameIn(here)]).toEqual(['B', 'C']);
});

test('it stays within its size', async () => {
  const { here, there, cached } = await twoInstances(5000);
  for (let n = 0; n < 20; n++) {
    const metadata = { [String(n).repeat(1000)]: 1 };
    await there.put(Doctor, 'd', { name: String(n).repeat(200) }, { metadata });
    expect(await nameIn(here, { asOf: n + 1 })).toBe(String(n).repeat(200));
    expect(cached()).toContain(String(n).repeat(200));
    expect(cached().length).toBeLessThan(5000);
  }
});

test("another instance's writes show at once, and the past stays put", async () => {
  const { here, there } = await twoInstances();
  expect(await nameIn(here)).toBeUndefined();
  for (const name of 'ABC') {
    await put(there, name);
    expect(await nameIn(here)).toBe(name);
  }
  await there.delete(Doctor, 'd');
  const names = await Promise.all([0, 1, 2, 3, 4].map((asOf) => nameIn(here, { asOf })));
  expect(names).toEqual([undefined, 'A', 'B', 'C', undefined]);
});

test.each(['here', 'there'] as const)('an erasure %s removes the text from the cache', async (where) => {
  const both = await twoInstances();
  const { here, there, cached } = both;
  await put(there, 'secret');
  await nameIn(here);
  expect(cached()).toContain('secret');
  await erase(both[where]);
  for (const options of [{}, { asOf: 1 }, { version: 1 }])
    expect(await nameIn(here, options)).toBeUndefined();
  expect(cached()).not.toContain('secret');
});

test('an erasure removes the text before it is acknowledged, even from a cache that is behind', async () => {
  const { here, there, cached } = await twoInstances();
  await put(there, 'secret');
  await nameIn(here);
  await put(there, 'B', 'other');
  await erase(here);
  expect(cached()).not.toContain('secret');
});

describe.each([
  ['a write', (there: Session) => put(there, 'new'), 'new'],
  ['an erasure', erase, undefined],
])('%s is not hidden by', (_, change, expected) => {
  test('a look-up that was in flight across it', async () => {
    const { here, there, store } = await twoInstances();
    await put(there, 'old');
    await here.commitAt();
    const rows = store.database.rows.bind(store.database);
    const spy = jest.spyOn(store.database, 'rows').mockImplementation(async (statement: any) => {
      const answer = await rows(statement);
      if (JSON.stringify(answer).includes('"old"')) {
        spy.mockRestore();
        await change(there);
        await here.commitAt();
      }
      return answer;
    });
    expect(await nameIn(here)).toBe('old');
    expect(await nameIn(here)).toBe(expected);
    expect(await nameIn(here, { asOf: 1 })).toBe(expected && 'old');
  });

  test.each(['has never read', 'is behind'])("a write's own reads, where the cache %s", async (state) => {
    const { here, there } = await twoInstances();
    await put(there, 'old');
    if (state === 'is behind') await here.commitAt();
    await put(there, 'B', 'other');
    expect((await (await book(here)).doctor.load())!.name).toBe('old');
    await there.delete(Appointment, 'a');
    await change(there);
    expect(await nameIn(here)).toBe(expected);
    expect(await nameIn(here, { asOf: 3 })).toBe(expected && 'old');
  });
});

describe('after a restore to another history', () => {
  async function restored(commits: number) {
    const { here, there, space } = await twoInstances();
    for (const key of ['d', 'e', 'f']) await put(there, 'lost', key);
    await nameIn(here, { asOf: 1 });
    await restore(space);
    for (const key of ['d', 'e', 'f', 'g'].slice(0, commits)) await put(there, 'kept', key);
    return here;
  }

  test.each([1, 3, 4])('of %i commits, a read shows that history', async (commits) => {
    expect(await nameIn(await restored(commits))).toBe('kept');
  });

  test("so do a write's own reads", async () => {
    expect((await (await book(await restored(1))).doctor.load())!.name).toBe('kept');
  });
});

test('a commit of entities that this release does not know is passed over', async () => {
  const { here, there, space } = await twoInstances();
  await put(there, 'A');
  await nameIn(here);
  await sql(
    api.database.superuserUrl,
    `SET session_replication_role = replica; UPDATE annals.spaces SET head = 2 WHERE name = '${space}'`,
  );
  expect(await nameIn(here)).toBe('A');
});

test('a space that makes way for others takes its entries with it', async () => {
  const { annals, here, there, cached } = await twoInstances();
  await put(there, 'secret');
  await nameIn(here);
  for (let n = 0; n < 10_000; n++) annals.bind({ space: `s${n}` }).reader();
  expect(cached()).not.toContain('secret');
  await put(there, 'B');
  expect(await nameIn(here)).toBe('B');
});

test('a caller with a restricted field neither reads the cache nor fills it', async () => {
  const { annals, here, there, space, store } = await twoInstances();
  await there.put(Patient, 'p', { name: 'P', diagnosis: 'flu' });
  const reader = annals.session({ space, caller: { id: 'r', roles: ['reader'], spaces: ['*'] } as any });
  await reader.get(Patient, 'p');
  expect((await here.get(Patient, 'p'))!.diagnosis).toBe('flu');
  await reader.get(Patient, 'p');
  expect(store.cache).toMatchObject({ hits: 0, misses: 1 });
});

test.each<[string, (session: Session) => Promise<any>]>([
  ["a record's list", async (session) => (await session.get(Patient, 'p'))!.allergies],
  ["a commit's metadata", async (session) => (await session.commitAt())!.metadata],
  [
    'a diff',
    async (session) =>
      (await session.diff('Patient:p', { from: 0 })).find(({ field }) => field === 'allergies')!.after,
  ],
])('changing %s changes nothing for the next reader', async (_, read) => {
  const { here, there } = await twoInstances();
  await there.put(Patient, 'p', { name: 'P', allergies: ['nuts'] }, { metadata: ['nuts'] });
  (await read(here)).push('more');
  expect([...(await read(here))]).toEqual(['nuts']);
});
