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
  ) {
    this.writer = new Writer(database, model);
    this.heads = new Heads(database);
  }

  /** A reader at the space's newest commit, or at a head that the caller already knows. */
  reader(space: string, head?: Head): Reader {
    return new Reader(this.database, this.model, space, () =>
      head ? Promise.resolve(head) : this.heads.get(space),
    );
  }
}
