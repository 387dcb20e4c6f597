import { LRUCache } from 'lru-cache';
import type { ClientConfig } from 'pg';
import type { Access } from '../model/access';
import type { Limits } from '../model/limits';
import type { Model } from '../model/model';
import { Cache } from './cache/cache';
import { catchUp } from './cache/catch-up';
import { SpaceCache } from './cache/space-cache';
import type { Database } from './database';
import { Feed } from './feed/feed';
import { Heads, selectHead } from './read/heads';
import { Lookups } from './read/lookups';
import { Reader } from './read/reader';
import type { ReplicaSet } from './replicas/replica-set';
import { SpaceRouter } from './replicas/space-router';
import type { Head } from './rows';
import { Statement } from './sql/statement';
import type { Write, Written } from './write/plan-commit';
import { Writer } from './write/writer';

const MAX_SPACES = 10_000;

/** What the requests of one space share. */
interface Shared {
  readonly lookups: Lookups;
  readonly router: SpaceRouter | undefined;
}

/** What one process shares between its requests: the connections, the head look-ups, the writer and the feed. */
export class Store {
  readonly writer: Writer;
  readonly feed: Feed;
  readonly cache: Cache | undefined;
  private readonly heads: Heads;
  private readonly spaces = new LRUCache<string, Shared>({
    max: MAX_SPACES,
    dispose: ({ lookups, router }) => {
      lookups.cache?.reset({ commit: 0, hash: null });
      router?.retire();
    },
  });

  constructor(
    readonly database: Database,
    readonly model: Model,
    readonly limits: Limits,
    listenerConfig: ClientConfig,
    cacheBytes: number,
    readonly replicas: ReplicaSet,
  ) {
    this.cache = cacheBytes > 0 ? new Cache(cacheBytes) : undefined;
    this.heads = new Heads((space) => this.learnHead(space));
    this.feed = new Feed(database, this.heads, listenerConfig);
    this.writer = new Writer(database, model, limits, this.feed);
  }

  /** A reader at the space's newest commit, or at a head that the caller already knows. */
  reader(space: string, access: Access, head?: Head): Reader {
    const learnHead = (): Promise<Head> => (head ? Promise.resolve(head) : this.heads.get(space));
    const { lookups, router } = this.sharedBy(space);
    if (head) router?.advance(head);
    return new Reader(this.database, this.model, this.limits, space, access, learnHead, lookups, router);
  }

  /** Writes, and tells the cache at first hand, which spares the next reader from asking what changed. */
  async write(space: string, write: Write): Promise<Written> {
    const written = await this.writer.write(space, write);
    const { commit, versions } = written;
    const shared = this.spaces.peek(space);
    if (commit) shared?.router?.advance({ commit: commit.number, hash: commit.hash });
    const cache = shared?.lookups.cache;
    // A bulk write does not keep its versions.
    if (
      commit &&
      versions.length > 0 &&
      cache?.position.commit === commit.number - 1 &&
      cache.position.hash === written.previous
    ) {
      const touches = versions.map(({ entity, key, operation }) => ({
        entity,
        key,
        commit: commit.number,
        erases: operation === 'ERASE',
      }));
      cache.advance({ commit: commit.number, hash: commit.hash }, touches);
    } else if (commit && versions.some(({ operation }) => operation === 'ERASE')) {
      cache?.reset(cache.position);
    }
    return written;
  }

  private async learnHead(space: string): Promise<Head> {
    const { lookups, router } = this.sharedBy(space);
    const { cache } = lookups;
    const newest = router?.newest;
    const before = cache?.position;
    const head = await selectHead(this.database, space);
    // The router hears first, so the cache is never filled from a replica that is behind it.
    if (newest) router.learn(head, newest);
    if (cache && before) await catchUp(this.database, this.model, space, cache, before, head);
    return head;
  }

  private sharedBy(space: string): Shared {
    let shared = this.spaces.get(space);
    if (!shared) {
      const router =
        this.replicas.all.length > 0
          ? new SpaceRouter(this.database, this.replicas, space, () => this.heads.get(space))
          : undefined;
      const source = { database: router ?? this.database, statement: () => new Statement(space) };
      shared = { router, lookups: new Lookups(() => source, this.cache && new SpaceCache(this.cache)) };
      this.spaces.set(space, shared);
    }
    return shared;
  }
}
