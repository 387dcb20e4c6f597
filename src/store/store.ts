import type { Access } from '../model/access';
import type { Limits } from '../model/limits';
import type { Model } from '../model/model';
import type { Database } from './database';
import { Heads } from './read/heads';
import { Reader } from './read/reader';
import type { Head } from './rows';
import { Writer } from './write/writer';

/** What one process shares between its requests: the connections, the head look-ups and the writer. */
export class Store {
  readonly writer: Writer;
  private readonly heads: Heads;

  constructor(
    readonly database: Database,
    readonly model: Model,
    readonly limits: Limits,
  ) {
    this.writer = new Writer(database, model, limits);
    this.heads = new Heads(database);
  }

  /** A reader at the space's newest commit, or at a head that the caller already knows. */
  reader(space: string, access: Access, head?: Head): Reader {
    return new Reader(this.database, this.model, this.limits, space, access, () =>
      head ? Promise.resolve(head) : this.heads.get(space),
    );
  }
}
