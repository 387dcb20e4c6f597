import { randomUUID } from 'node:crypto';
import { clinicMigrations } from '../../migrations/clinic';
import { clinicEntities as entities, Doctor } from '../../src/clinic/entities';
import { Annals, migrate, serve } from '../../src/index';
import { startProxy } from '../faults/proxy';
import { clientOf } from '../support/api';
import { eventually, scrape } from './probes';
import { startReplicated } from './replicated';

const ANSWERED = 'annals_replica_statements_total{server="replica1"}';
const UP = 'annals_replica_up{server="replica1"}';
const LAG = 'annals_replica_lag_bytes{server="replica1"}';

let cluster: Awaited<ReturnType<typeof startReplicated>>;
let other: Annals;
const closers: (() => Promise<unknown>)[] = [];

beforeAll(async () => {
  cluster = await startReplicated();
  const { ownerUrl, serverUrl } = cluster.primary;
  await migrate({
    entities,
    databaseUrl: ownerUrl,
    migrations: clinicMigrations,
    serverRole: new URL(serverUrl).username,
  });
  other = await Annals.open({ entities, databaseUrl: serverUrl });
}, 60_000);
beforeEach(() => cluster.replica.start());
afterEach(async () => {
  for (const close of closers.splice(0).reverse()) await close();
});
afterAll(async () => {
  await other?.close();
  await cluster?.stop();
});

/** A server that is reading a new space from the replica. `writer` stands for another process. */
async function reading(replicaUrl = cluster.replica.url) {
  const space = randomUUID();
  const annals = await Annals.open({
    entities,
    databaseUrl: cluster.primary.serverUrl,
    replicaUrls: [replicaUrl],
  });
  const server = await serve(annals, { port: 0 });
  closers.push(
    () => annals.close(),
    () => server.stop(),
  );
  const { data } = clientOf(server.url, { 'x-annals-space': space });
  const metric = async (name: string) => (await scrape(server.url))[name];
  const names = async () =>
    (await data('{ doctors { nodes { name } } }')).doctors.nodes.map(({ name }) => name);
  const servedByReplica = async (expected: string[]) => {
    const before = await metric(ANSWERED);
    await eventually(async () => {
      await names();
      expect(await metric(ANSWERED)).toBeGreaterThan(before);
    });
    expect(await names()).toEqual(expected);
  };
  const writer = other.session({ space });
  await writer.put(Doctor, 'a', { name: 'first' });
  await servedByReplica(['first']);
  return { annals, space, data, metric, names, servedByReplica, writer };
}

test('a paused replica serves nothing that it lacks, and is used again once it catches up', async () => {
  const { data, metric, names, servedByReplica, writer } = await reading();
  await cluster.replica.pause();
  await writer.createTag('late');
  await data('mutation { createSpace(name: "made-late") { name } }');
  expect(await data('{ tags { totalCount } doctor(key: "a", asOf: "tag:late") { name } }')).toEqual({
    tags: { totalCount: 1 },
    doctor: { name: 'first' },
  });

  const answered = await metric(ANSWERED);
  await writer.put(Doctor, 'a', { name: 'second' });
  expect(await names()).toEqual(['second']);
  expect(await data('{ doctor(key: "a") { name } }')).toEqual({ doctor: { name: 'second' } });
  expect(await metric(ANSWERED)).toBe(answered);
  expect(await metric(LAG)).toBeGreaterThan(0);

  await cluster.replica.start();
  await servedByReplica(['second']);
});

test('a request reads at a tag that is newer than its head', async () => {
  const { annals, space, writer } = await reading();
  const request = annals.context({ space }).annals;
  await request.list(Doctor);
  await cluster.replica.pause();
  await writer.put(Doctor, 'a', { name: 'second' });
  await writer.createTag('new');
  expect((await request.get(Doctor, 'a', { asOf: 'tag:new' })).name).toBe('second');
});

test('erased content does not come back from a paused replica, even for an older request', async () => {
  const { annals, space, data, writer } = await reading();
  const older = annals.context({ space }).annals;
  await older.list(Doctor);
  await cluster.replica.pause();
  await writer.erase('Doctor:a', { reason: 'asked' });
  await data('{ commit { number } }');

  expect(await older.get(Doctor, 'a')).toBeNull();
  expect((await older.list(Doctor)).nodes).toEqual([]);
  expect(await data('{ doctor(key: "a", asOf: 1) { name } }')).toEqual({ doctor: null });
});

test('a replica that hangs is passed over, and comes back', async () => {
  const proxy = await startProxy(cluster.replica.url);
  closers.push(() => proxy.stop());
  const { metric, names, servedByReplica } = await reading(proxy.url);
  proxy.silence(true);
  expect(await names()).toEqual(['first']);
  expect(await metric(UP)).toBe(0);
  proxy.silence(false);
  await servedByReplica(['first']);
});

test('a replica that is killed fails no request, and comes back', async () => {
  const { metric, names, servedByReplica, writer } = await reading();
  await cluster.replica.pause();
  const [, ...during] = await Promise.all([cluster.replica.kill(), ...Array.from({ length: 10 }, names)]);
  expect(during).toEqual(Array(10).fill(['first']));
  await writer.put(Doctor, 'a', { name: 'second' });
  expect(await names()).toEqual(['second']);
  expect(await metric(UP)).toBe(0);
  await cluster.replica.start();
  await servedByReplica(['second']);
});
