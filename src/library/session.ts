import { badInput, parsing } from '../model/errors';
import { parseId } from '../model/ids';
import { parseKey, parseSpaceName } from '../model/text';
import type { EntityClass, VersionedRecord } from '../model/versioned-record';
import type { Reader, TimeOptions } from '../store/read/reader';
import type { Store } from '../store/store';
import type { Change } from '../store/write/change';
import { parseCommitDetails, type CommitOptions } from '../store/write/commit-details';
import type { Written } from '../store/write/plan-commit';
import type { RecordName } from '../store/write/record-state';
import { ChangeSet, type ChangeOptions, type CreateOptions } from './change-set';
import type { Input, Patch } from './entity-types';
import { findRecord, type ReadOptions } from './find-record';
import { readHistory, readLog, type HistoryOptions, type LogOptions } from './history';
import type { Page } from './page';
import { readList, type ListOptions } from './records';
import { commitResult, recordResult, type CommitResult, type RecordResult } from './results';
import { readCommit, type Commit, type Revision } from './revisions';

export interface SessionOptions {
  /** By default, `default`. */
  readonly space?: string;
  /** The author of its commits. */
  readonly author?: string;
}

/** Reads and writes one space on behalf of one caller. */
export class Session {
  readonly space: string;
  readonly #store: Store;
  readonly #author: string | undefined;
  readonly #holdsState: boolean;
  #held: Reader | undefined;

  /** @internal A session that holds its state reads at one commit until it writes, as a request must. */
  constructor(store: Store, { space = 'default', author }: SessionOptions, holdsState: boolean) {
    this.space = parsing('space', () => parseSpaceName(space));
    this.#store = store;
    this.#author = author;
    this.#holdsState = holdsState;
  }

  /** A record by key, or null if it does not exist at that point. */
  async get<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    options: ReadOptions = {},
  ): Promise<T | null> {
    return (await findRecord(
      this.#reader(),
      { ...this.#name(entity, key), view: undefined },
      options,
    )) as T | null;
  }

  /** A record by live id or view id. */
  async record(id: string, options: ReadOptions = {}): Promise<VersionedRecord | null> {
    return findRecord(this.#reader(), parseId(this.#store.model, id), options);
  }

  async list<T extends VersionedRecord>(
    entity: EntityClass<T>,
    options: ListOptions<T> & TimeOptions = {},
  ): Promise<Page<T>> {
    const reader = this.#reader();
    const described = this.#store.model.entity(entity);
    return (await readList(reader, described, await reader.viewpoint(options), options)) as Page<T>;
  }

  /** Every version of the record with this id, oldest first, deletions too. */
  async history<T = VersionedRecord>(id: string, options: HistoryOptions = {}): Promise<Page<Revision<T>>> {
    return (await readHistory(this.#reader(), parseId(this.#store.model, id), options)) as Page<Revision<T>>;
  }

  /** The newest commit at a point, or null before the first. */
  async commitAt(asOf?: TimeOptions['asOf']): Promise<Commit | null> {
    const reader = this.#reader();
    const { commit } = await reader.viewpoint({ asOf });
    return readCommit({ reader, upTo: commit }, commit);
  }

  /** The commit that wrote a record's version. */
  async commitOf(record: VersionedRecord): Promise<Commit> {
    return (await readCommit(
      { reader: this.#reader(), upTo: record.viewpoint.commit },
      record.commitNumber,
    ))!;
  }

  /** The log, oldest first. */
  commits(options: LogOptions = {}): Promise<Page<Commit>> {
    return readLog(this.#reader(), options);
  }

  create<T extends VersionedRecord>(
    entity: EntityClass<T>,
    input: Input<T>,
    options: CreateOptions & CommitOptions = {},
  ): Promise<RecordResult<T>> {
    return this.#writeOne((changes) => changes.create(entity, input, options), options);
  }

  /** Sets a record's whole state, and creates the record if need be. */
  put<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    input: Input<T>,
    options: ChangeOptions & CommitOptions = {},
  ): Promise<RecordResult<T>> {
    return this.#writeOne((changes) => changes.put(entity, key, input, options), options);
  }

  update<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    patch: Patch<T>,
    options: ChangeOptions & CommitOptions = {},
  ): Promise<RecordResult<T>> {
    return this.#writeOne((changes) => changes.update(entity, key, patch, options), options);
  }

  delete<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    options: ChangeOptions & CommitOptions = {},
  ): Promise<RecordResult<T>> {
    return this.#writeOne((changes) => changes.delete(entity, key, options), options);
  }

  /** Writes the changes that `collect` lists as one commit: all of them, or none. */
  async commitChanges(
    collect: (changes: ChangeSet) => unknown,
    options: CommitOptions = {},
  ): Promise<CommitResult> {
    const written = await this.#write(this.#collect(collect), options);
    return commitResult(this.#store.reader(this.space, written.head), written);
  }

  async #writeOne<T>(
    collect: (changes: ChangeSet) => unknown,
    options: CommitOptions,
  ): Promise<RecordResult<T>> {
    const changes = this.#collect(collect);
    const written = await this.#write(changes, options);
    return recordResult(
      this.#store.reader(this.space, written.head),
      changes[0]!,
      written,
      Boolean(options.dryRun),
    );
  }

  #collect(collect: (changes: ChangeSet) => unknown): Change[] {
    const changes: Change[] = [];
    if (collect(new ChangeSet(this.#store.model, changes)) instanceof Promise) {
      throw badInput('commitChanges takes a synchronous function. Read what it needs beforehand.');
    }
    return changes;
  }

  async #write(changes: readonly Change[], options: CommitOptions): Promise<Written> {
    const details = parseCommitDetails(this.#author, options);
    try {
      return await this.#store.writer.write(this.space, { details, changes });
    } finally {
      this.#held = undefined;
    }
  }

  #reader(): Reader {
    return this.#holdsState
      ? (this.#held ??= this.#store.reader(this.space))
      : this.#store.reader(this.space);
  }

  #name(entity: EntityClass, key: string): RecordName {
    return { entity: this.#store.model.entity(entity), key: parsing('key', () => parseKey(key)) };
  }
}
