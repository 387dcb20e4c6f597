import { parsing } from '../model/errors';
import { parseId, type ParsedId } from '../model/ids';
import type { Model } from '../model/model';
import { parseKey, parseSpaceName } from '../model/text';
import type { EntityClass } from '../model/versioned-record';
import type { Reader } from '../store/read/reader';
import type { Store } from '../store/store';
import { parseCommitDetails, type CommitOptions } from '../store/write/commit-details';
import type { Write, Written } from '../store/write/plan-commit';

export interface SessionOptions {
  /** By default, `default`. */
  readonly space?: string;
  /** The author of its commits. */
  readonly author?: string;
}

/** The store, as one caller sees one space. It is what stands behind a session. */
export class Binding {
  readonly space: string;
  readonly author: string | undefined;
  readonly model: Model;
  private held: Reader | undefined;

  /** One that holds its state reads at one commit until it writes, as a request must. */
  constructor(
    readonly store: Store,
    { space = 'default', author }: SessionOptions,
    private readonly holdsState: boolean,
  ) {
    this.space = parsing('space', () => parseSpaceName(space));
    this.author = author;
    this.model = store.model;
  }

  reader(): Reader {
    return this.holdsState ? (this.held ??= this.store.reader(this.space)) : this.store.reader(this.space);
  }

  /** Also gives a reader that stands where the write left the space. */
  async write(write: Omit<Write, 'details'>, options: CommitOptions): Promise<[Reader, Written]> {
    const details = parseCommitDetails(this.author, options);
    try {
      const written = await this.store.writer.write(this.space, { ...write, details });
      return [this.store.reader(this.space, written.head), written];
    } finally {
      this.held = undefined;
    }
  }

  byId(id: string): ParsedId {
    return parseId(this.model, id);
  }

  byKey(entity: EntityClass, key: string): ParsedId {
    return { entity: this.model.entity(entity), key: parsing('key', () => parseKey(key)), view: undefined };
  }
}
