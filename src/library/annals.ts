import type { DataSource } from 'typeorm';
import { SetupError } from '../model/errors';
import { resolveLimits, type Limits } from '../model/limits';
import { Model } from '../model/model';
import type { EntityClass } from '../model/versioned-record';
import { borrow, checkUrl, connect, poolOf, replicaPool } from '../store/connect';
import { Database } from '../store/database';
import { Replica } from '../store/replicas/replica';
import { ReplicaSet } from '../store/replicas/replica-set';
import { assertMigrated, assertNotNewer, assertSupported } from '../store/schema/stored-schema';
import { Store } from '../store/store';
import { Binding, type SessionOptions } from './binding';
import { Session } from './session';

const DEFAULT_CACHE_BYTES = 48 * 1024 * 1024;

export type AnnalsOptions = {
  readonly entities: readonly EntityClass[];
  readonly limits?: Partial<Limits>;
  /** Roughly how much memory the cache of versions may take: 48 MiB by default, and 0 for no cache. */
  readonly cacheBytes?: number;
  /** Streaming replicas of the database. Each serves the reads whose commit it has replayed. */
  readonly replicaUrls?: readonly string[];
  /** Set it to false behind a pooler that does not keep prepared statements. */
  readonly preparedStatements?: boolean;
  /** The most connections in each pool that Annals opens: 10 by default. A `dataSource` keeps its own size. */
  readonly poolSize?: number;
} & (
  | { readonly databaseUrl: string; readonly dataSource?: undefined }
  | {
      /** An initialized DataSource of your own. Annals shares its pool, and never closes it. */
      readonly dataSource: DataSource;
      readonly databaseUrl?: undefined;
    }
);

/** What a GraphQL request's context must hold. Resolvers of your own read and write through it too. */
export interface AnnalsContext {
  readonly annals: Session;
}

/** A model, open on a database. One per process is enough. */
export class Annals {
  readonly #store: Store;

  private constructor(
    readonly dataSource: DataSource,
    /** @internal */
    readonly model: Model,
    readonly limits: Limits,
    private readonly ownsDataSource: boolean,
    {
      cacheBytes = DEFAULT_CACHE_BYTES,
      replicaUrls = [],
      preparedStatements = true,
      poolSize,
    }: AnnalsOptions,
  ) {
    const pool = poolOf(dataSource);
    const database = new Database(pool, limits, preparedStatements);
    const replicas = replicaUrls.map(
      (url) => new Replica(replicaPool(url, poolSize), limits, preparedStatements),
    );
    this.#store = new Store(database, model, limits, pool.options, cacheBytes, new ReplicaSet(replicas));
  }

  /** Checks the model, connects, and checks that the database has been migrated to match. */
  static async open(options: AnnalsOptions): Promise<Annals> {
    const { entities, poolSize } = options;
    checkTuning(options);
    const owns = options.dataSource === undefined;
    if (owns === (options.databaseUrl === undefined)) {
      throw new SetupError('Pass Annals.open() either a databaseUrl or a dataSource.');
    }
    const limits = resolveLimits(options.limits);
    const model = new Model(entities);
    const dataSource = owns
      ? await connect(options.databaseUrl, entities, { poolSize })
      : borrow(options.dataSource);
    try {
      await assertSupported(dataSource);
      await assertNotNewer(dataSource);
      await assertMigrated(dataSource, model);
    } catch (error) {
      if (owns) await dataSource.destroy();
      throw error;
    }
    return new Annals(dataSource, model, limits, owns, options);
  }

  /** A session in which each call reads at the newest commit. It is cheap, and can be kept. */
  session(options: SessionOptions = {}): Session {
    return new Session(this.bind(options));
  }

  /** The context for one GraphQL request, whose reads all see one state and share their batches. */
  context(options: SessionOptions = {}): AnnalsContext {
    return { annals: new Session(new Binding(this.#store, options, true)) };
  }

  /** @internal For import and export, which work below a session. */
  bind(options: SessionOptions = {}): Binding {
    return new Binding(this.#store, options, false);
  }

  /** Finishes the writes in flight, ends every `follow` and `watch`, then closes the connections that it opened. */
  async close(): Promise<void> {
    await this.#store.writer.idle();
    await this.#store.feed.close();
    await this.#store.replicas.close();
    if (this.ownsDataSource && this.dataSource.isInitialized) await this.dataSource.destroy();
  }
}

function checkTuning({
  cacheBytes = 0,
  poolSize = 1,
  preparedStatements = true,
  replicaUrls = [],
}: AnnalsOptions): void {
  if (!Number.isSafeInteger(cacheBytes) || cacheBytes < 0)
    throw new SetupError('Set cacheBytes to a whole number, or to 0 for no cache.');
  if (!Number.isSafeInteger(poolSize) || poolSize < 1)
    throw new SetupError('Set poolSize to a whole number of at least 1.');
  if (typeof preparedStatements !== 'boolean')
    throw new SetupError('Set preparedStatements to true or false.');
  const isList: boolean = Array.isArray(replicaUrls);
  if (!isList) throw new SetupError('Set replicaUrls to an array of URLs.');
  for (const url of replicaUrls) checkUrl(url, 'A URL in replicaUrls');
}
