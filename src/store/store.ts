import type { ClientConfig } from 'pg';
import type { Access } from '../model/access';
import type { Limits } from '../model/limits';
import type { Model } from '../model/model';
import type { Database } from './database';
import { Feed } from './feed/feed';
import { Heads } from './read/heads';
import { Reader } from './read/reader';
import type { Head } from './rows';
import { Writer } from './write/writer';

/** What one process shares between its requests: the connections, the head look-ups, the writer and the feed. */
export class Store {
  readonly writer: Writer;
  readonly feed: Feed;
  private readonly heads: Heads;

  constructor(
    readonly database: Database,
    readonly model: Model,
    readonly limits: Limits,
    listenerConfig: ClientConfig,
  ) {
    this.heads = new Heads(database);
    this.feed = new Feed(database, this.heads, listenerConfig);
    this.writer = new Writer(database, model, limits, this.feed);
  }

  /** A reader at the space's newest commit, or at a head that the caller already knows. */
  reader(space: string, access: Access, head?: Head): Reader {
    return new Reader(this.database, this.model, this.limits, space, access, () =>
      head ? Promise.resolve(head) : this.heads.get(space),
    );
  }
}
