import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import { selectLags } from '../../store/replicas/lag';
import type { Store } from '../../store/store';

export const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

type Sample = readonly [labels: Record<string, string>, value: number];

/** Only commits are observed as they happen. The rest is read from the store at each scrape. */
export function registerStoreMetrics(registry: Registry, store: Store): void {
  const registers = [registry];
  const commits = new Histogram({
    name: 'annals_commit_duration_seconds',
    help: 'The time of each write transaction, with its waits for the lock and the disk.',
    buckets: SECONDS,
    registers,
  });
  const groups = new Histogram({
    name: 'annals_commit_group_size',
    help: 'The writes that shared each transaction.',
    buckets: [1, 2, 4, 8, 16, 32, 64, 128, 256, 1000],
    registers,
  });
  store.writer.onGroup = (writes, ms) => {
    groups.observe(writes);
    commits.observe(ms / 1000);
  };

  const sampled = (
    name: string,
    help: string,
    labelNames: string[],
    read: () => Sample[] | Promise<Sample[]>,
  ): void => {
    const collect = async (): Promise<void> => {
      const samples = await read();
      metric.reset();
      for (const [labels, value] of samples) metric.inc(labels, value);
    };
    const options = { name, help, labelNames, registers, collect };
    const metric: Pick<Counter, 'reset' | 'inc'> = name.endsWith('_total')
      ? new Counter(options)
      : new Gauge(options);
  };
  const { cache, database, replicas } = store;
  // A replica goes by its place in the list, since its URL may hold a password.
  const named = replicas.all.map((replica, index) => ({ server: `replica${index + 1}`, replica }));
  const pools = [
    { server: 'primary', pool: database.pool },
    ...named.map(({ server, replica }) => ({ server, pool: replica.pool })),
  ];

  sampled('annals_cache_hits_total', 'Look-ups that the cache answered.', [], () => [[{}, cache?.hits ?? 0]]);
  sampled('annals_cache_misses_total', 'Look-ups that the cache passed on.', [], () => [
    [{}, cache?.misses ?? 0],
  ]);
  sampled('annals_cache_bytes', 'The estimated size of the cache.', [], () => [
    [{}, cache?.entries.calculatedSize ?? 0],
  ]);
  sampled('annals_pool_connections', 'Open connections.', ['server', 'state'], () =>
    pools.flatMap(({ server, pool }): Sample[] => [
      [{ server, state: 'idle' }, pool.idleCount],
      [{ server, state: 'busy' }, pool.totalCount - pool.idleCount],
    ]),
  );
  sampled('annals_pool_waiting', 'Callers that wait for a connection.', ['server'], () =>
    pools.map(({ server, pool }) => [{ server }, pool.waitingCount]),
  );
  sampled('annals_replica_up', 'Whether the replica is in use.', ['server'], () =>
    named.map(({ server, replica }) => [{ server }, Number(replica.available)]),
  );
  sampled('annals_replica_lag_bytes', 'The log that the replica has yet to replay.', ['server'], async () =>
    (await selectLags(database, replicas.all)).flatMap((lag, index): Sample[] =>
      lag === undefined ? [] : [[{ server: named[index]!.server }, lag]],
    ),
  );
  sampled('annals_replica_statements_total', 'Statements that the replica answered.', ['server'], () =>
    named.map(({ server, replica }) => [{ server }, replica.answered]),
  );
  sampled('annals_replica_fallbacks_total', 'Statements that no replica could answer.', [], () => [
    [{}, replicas.fallbacks],
  ]);
}
