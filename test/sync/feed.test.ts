import { clinicEntities, Doctor } from '../../src/clinic/entities';
import { Annals } from '../../src/index';
import { useApi } from '../support/api';
import { sql } from '../support/sql';
import { range, take, until, useSockets } from './sockets';

const api = useApi({
  open: { limits: { pageSize: 5 } },
  serve: { logger: { debug() {}, warn() {}, error() {} } },
});
const { connect } = useSockets();

const write = (session: any, from: number, to: number) =>
  Promise.all(range(from, to).map((n) => session.put(Doctor, 'd', { name: `D${n}` })));
const commits = (space: string, since: number, fields = '') =>
  connect(api.url, { 'x-annals-space': space }).open(
    `subscription { commits(since: ${since}) { number ${fields} } }`,
  );
const numbers = (results: any[]) => results.map(({ data }) => data.commits.number);
const admin = (statement: string) => sql(api.database.superuserUrl, statement);
const BACKENDS = 'FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()';
const listening = async () =>
  (await admin(`SELECT ${BACKENDS} AND query LIKE 'LISTEN%' AND state = 'idle'`)).length === 1;

test('replays and then goes live, with no gap or repeat', async () => {
  const { name, session } = api.space();
  await write(session, 1, 17);
  const feed = commits(name, 3);
  for (const n of range(18, 30)) await write(session, n, n);
  expect(numbers(await take(feed, 27))).toEqual(range(4, 30));
  await write(session, 31, 32);
  expect(numbers(await take(feed, 2))).toEqual([31, 32]);
});

test("follows one record's deletion and erasure", async () => {
  const { name, session } = api.space();
  await write(session, 1, 8);
  const feed = connect(api.url, { 'x-annals-space': name }).open(
    'subscription { history(id: "Doctor:d", since: 1) { version operation record { commit { number } } } }',
  );
  expect((await take(feed, 7)).map(({ data }) => data.history.record.commit.number)).toEqual(range(2, 8));
  await session.put(Doctor, 'other', { name: 'O' });
  await session.delete(Doctor, 'd');
  await session.erase('Doctor:d', { reason: 'Asked' });
  expect((await take(feed, 2)).map(({ data }) => data.history)).toEqual([
    { version: 9, operation: 'DELETE', record: null },
    { version: 10, operation: 'ERASE', record: null },
  ]);
  const log = await take(commits(name, 9, 'revisions { nodes { operation } }'), 2);
  expect(log.map(({ data }) => data.commits.revisions.nodes[0].operation)).toEqual(['DELETE', 'ERASE']);
});

test('a watcher who lags is not given content that has been erased', async () => {
  const { session } = api.space();
  await write(session, 1, 3);
  const feed = session.watch('Doctor:d', { since: 0 });
  await feed.next();
  await session.erase('Doctor:d', { reason: 'Asked' });
  expect(await (await take(feed, 1))[0].record()).toBeNull();
  await feed.return();
});

test('without since, it starts after the newest commit, and where filters it', async () => {
  const { session } = api.space();
  await session.put(Doctor, 'old', { name: 'Old', phone: '0' });
  const feed = session.follow({ where: { changed: 'phone' } });
  let seen: any;
  void feed.next().then(({ value }) => (seen = value));
  let n = 0;
  await until(async () => {
    await session.put(Doctor, `without ${++n}`, { name: 'N' });
    await session.put(Doctor, `with ${n}`, { name: 'N', phone: '1' });
    return seen;
  });
  expect((await seen.revisions()).nodes[0].recordId).toMatch(/^Doctor:with \d/);
  await feed.return();
});

test('a signal, a return and a close each end a follower who is waiting', async () => {
  const other = await Annals.open({ entities: clinicEntities, databaseUrl: api.database.serverUrl });
  const stop = new AbortController();
  const feeds = [
    api.space().session.follow({ signal: stop.signal }),
    api.space().session.follow(),
    other.session().follow(),
  ];
  const pending = feeds.map((feed) => feed.next());
  await other.session().commitAt();
  stop.abort();
  await Promise.all([feeds[1].return(), other.close()]);
  expect((await Promise.all(pending)).map(({ done }) => done)).toEqual([true, true, true]);
});

describe('with a writer in another instance', () => {
  let other: Annals;
  beforeAll(async () => {
    other = await Annals.open({ entities: clinicEntities, databaseUrl: api.database.ownerUrl });
  });
  afterAll(() => other.close());

  test('a notification wakes it, with no poll', async () => {
    const { name, session } = api.space();
    await write(session, 1, 1);
    const intervals = jest.spyOn(globalThis, 'setInterval');
    const feed = session.follow({ since: 0 });
    await feed.next();
    for (const { value } of intervals.mock.results) clearInterval(value);
    intervals.mockRestore();
    await until(listening);
    const events = take(feed, 12);
    await write(other.session({ space: name }), 2, 13);
    expect((await events).map(({ number }) => number)).toEqual(range(2, 13));
    await feed.return();
  });

  test('an outage pauses it, and it resumes with no gap or repeat', async () => {
    const { name } = api.space();
    const writer = other.session({ space: name });
    const { username, pathname } = new URL(api.database.serverUrl);
    await write(writer, 1, 60);
    const feed = commits(name, 0, 'revisions { nodes { version changes { after } } }');
    const results = await take(feed, 1);
    await admin(`REVOKE CONNECT ON DATABASE ${pathname.slice(1)} FROM ${username}`);
    await admin(`SELECT pg_terminate_backend(pid) ${BACKENDS} AND usename = '${username}'`);
    await write(writer, 61, 70);
    await admin(`GRANT CONNECT ON DATABASE ${pathname.slice(1)} TO ${username}`);
    results.push(...(await take(feed, 69)));
    expect(results.map(({ data }) => data.commits.revisions.nodes[0].version)).toEqual(range(1, 70));
    await until(listening);
  });
});
