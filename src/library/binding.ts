import { Access } from '../model/access';
import { trustedCaller, type Caller } from '../model/caller';
import { parsing } from '../model/errors';
import { parseId, type ParsedId } from '../model/ids';
import { checkJsonDepth } from '../model/json';
import type { Model } from '../model/model';
import { parseKey, parseSpaceName } from '../model/text';
import type { EntityClass } from '../model/versioned-record';
import type { Reader } from '../store/read/reader';
import type { Head } from '../store/rows';
import type { Store } from '../store/store';
import { parseCommitDetails, type CommitOptions } from '../store/write/commit-details';
import type { Write, Written } from '../store/write/plan-commit';
import { selectReplay } from '../store/write/replay';
import { retriable } from '../store/write/retry';

export interface SessionOptions {
  /** By default, `default`. */
  readonly space?: string;
  /** Whose rights apply. By default an admin's, in every space. */
  readonly caller?: Caller;
  /** The author of its commits, where there is no `caller`. */
  readonly author?: string;
}

/** The store, as one caller sees one space. It is what stands behind a session. */
export class Binding {
  readonly space: string;
  readonly access: Access;
  readonly model: Model;
  private held: Reader | undefined;

  /** One that holds its state reads at one commit until it writes, as a request must. */
  constructor(
    readonly store: Store,
    { space = 'default', author, caller = trustedCaller(author) }: SessionOptions,
    private readonly holdsState: boolean,
  ) {
    this.space = parsing('space', () => parseSpaceName(space));
    this.access = new Access(caller);
    this.model = store.model;
  }

  reader(): Reader {
    if (this.held) return this.held;
    const reader = this.readerAt();
    if (this.holdsState) this.held = reader;
    return reader;
  }

  /** A new reader, by default at the newest commit. It lets go of any held state, as a follower must. */
  readerAt(head?: Head): Reader {
    this.access.require('reader', 'read');
    this.access.requireSpace(this.space);
    this.held = undefined;
    return this.store.reader(this.space, this.access, head);
  }

  /** Also gives a reader that stands where the write left the space. */
  async write(
    write: Omit<Write, 'access' | 'details' | 'retry'>,
    options: CommitOptions,
  ): Promise<[Reader, Written]> {
    const { access } = this;
    access.requireSpace(this.space);
    checkJsonDepth(this.store.limits, 'the metadata', options.metadata);
    const details = parseCommitDetails(access, options);
    try {
      const written = await this.store.write(this.space, retriable({ ...write, access, details }));
      const reader = this.store.reader(this.space, access, written.head);
      const first = written.replays?.commit;
      return [reader, first ? { ...written, ...(await selectReplay(reader, first)) } : written];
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
