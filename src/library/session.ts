import type { FieldChange } from '../model/field-changes';
import type { EntityClass, VersionedRecord } from '../model/versioned-record';
import type { TimeOptions } from '../store/read/reader';
import type { PageOptions } from '../store/read/window';
import type { CommitOptions } from '../store/write/commit-details';
import type { Binding } from './binding';
import type { ChangeOptions, CreateOptions, PeriodOptions } from './change-set';
import { readBlame, readDiff, type DiffOptions, type FieldBlame } from './compare-points';
import type { Input, Patch, RelationName, Where } from './entity-types';
import { findRecord, type ReadOptions } from './find-record';
import { followLog, watchRecord, type FollowOptions, type WatchOptions } from './follow';
import { readHistory, readLog, type HistoryOptions, type LogOptions } from './history';
import type { Page } from './page';
import { Proposals } from './proposals';
import { readRecordReads, type RecordRead, type RecordReadOptions } from './read-audit';
import { readList, type ListOptions } from './records';
import {
  readAggregate,
  readSeries,
  type AggregateOptions,
  type Group,
  type SeriesOptions,
  type SeriesStep,
} from './reports';
import type { CommitResult, RecordResult } from './results';
import { horizonOf, readCommit, type Commit, type Revision } from './revisions';
import { createSpace, readSpaces, type Space } from './spaces';
import { createTag, readTags, type Tag, type TagOptions } from './tags';
import { readTimeline, type RecordSpan, type TimelineOptions } from './timeline';
import { rebuild, verify, type Verification, type VerifyOptions } from './verify';
import { erase, repin, revert, revertCommit, writeMany, writeOne, type Collect } from './writes';

type WriteOptions = ChangeOptions & CommitOptions;

/** Reads and writes one space on behalf of one caller. This class is the typed front, and holds no logic. */
export class Session {
  readonly space: string;
  readonly #binding: Binding;

  /** @internal */
  constructor(binding: Binding) {
    this.space = binding.space;
    this.#binding = binding;
  }

  /** A record by key, or null if it does not exist at that point. */
  async get<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    options: ReadOptions = {},
  ): Promise<T | null> {
    return (await findRecord(this.#binding.reader(), this.#binding.byKey(entity, key), options)) as T | null;
  }

  /** A record by live id or view id. */
  async record(id: string, options: ReadOptions = {}): Promise<VersionedRecord | null> {
    return findRecord(this.#binding.reader(), this.#binding.byId(id), options);
  }

  async list<T extends VersionedRecord>(
    entity: EntityClass<T>,
    options: ListOptions<T> & TimeOptions = {},
  ): Promise<Page<T>> {
    const reader = this.#binding.reader();
    return (await readList(
      reader,
      reader.model.entity(entity),
      await reader.viewpoint(options),
      options,
    )) as Page<T>;
  }

  /** Counts, sums, averages and extremes of the records at one point, by group. */
  async aggregate<T extends VersionedRecord>(
    entity: EntityClass<T>,
    options: AggregateOptions<T> = {},
  ): Promise<Group<T>[]> {
    return readAggregate(this.#binding.reader(), this.#binding.model.entity(entity), options);
  }

  /** An aggregate at each step of a time range. */
  async series<T extends VersionedRecord>(
    entity: EntityClass<T>,
    options: SeriesOptions<T>,
  ): Promise<SeriesStep<T>[]> {
    return readSeries(this.#binding.reader(), this.#binding.model.entity(entity), options);
  }

  /** The spans of a record with valid time that are in force at one commit, earliest first. */
  async timeline<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    options: TimelineOptions = {},
  ): Promise<Page<RecordSpan<T>>> {
    return (await readTimeline(this.#binding.reader(), this.#binding.byKey(entity, key), options)) as Page<
      RecordSpan<T>
    >;
  }

  /** Every version of the record with this id, oldest first, deletions too. */
  async history<T = VersionedRecord>(id: string, options: HistoryOptions = {}): Promise<Page<Revision<T>>> {
    return (await readHistory(this.#binding.reader(), this.#binding.byId(id), options)) as Page<Revision<T>>;
  }

  /** The fields of a record that differ between two points. */
  async diff(id: string, options: DiffOptions): Promise<FieldChange[]> {
    return readDiff(this.#binding.reader(), this.#binding.byId(id), options);
  }

  /** For each field of a record, the revision that last changed it. */
  async blame(id: string, options: TimeOptions = {}): Promise<FieldBlame[]> {
    return readBlame(this.#binding.reader(), this.#binding.byId(id), options);
  }

  /** The newest commit at a point, or null before the first. */
  async commitAt(asOf?: TimeOptions['asOf']): Promise<Commit | null> {
    const reader = this.#binding.reader();
    const viewpoint = await reader.viewpoint({ asOf });
    return readCommit(horizonOf(reader, viewpoint), viewpoint.commit);
  }

  /** The commit that wrote a record's version. */
  async commitOf(record: VersionedRecord): Promise<Commit> {
    return (await readCommit(horizonOf(this.#binding.reader(), record.viewpoint), record.commitNumber))!;
  }

  /** The log, oldest first. */
  async commits(options: LogOptions = {}): Promise<Page<Commit>> {
    return readLog(this.#binding.reader(), options);
  }

  /** The commits after `since`, and then each new one. It waits out a database outage. */
  follow(options: FollowOptions = {}): AsyncGenerator<Commit, void> {
    return followLog(this.#binding, options);
  }

  /** One record's revisions after the commit `since`, and then each new one. */
  watch<T = VersionedRecord>(id: string, options: WatchOptions = {}): AsyncGenerator<Revision<T>, void> {
    return watchRecord(this.#binding, id, options) as AsyncGenerator<Revision<T>, void>;
  }

  async tags(options: PageOptions = {}): Promise<Page<Tag>> {
    return readTags(this.#binding.reader(), options);
  }

  /** Gives a commit a name for good; by default the newest. */
  createTag(name: string, options: TagOptions = {}): Promise<Tag> {
    return createTag(this.#binding, name, options);
  }

  create<T extends VersionedRecord>(
    entity: EntityClass<T>,
    input: Input<T>,
    options: CreateOptions & CommitOptions = {},
  ): Promise<RecordResult<T>> {
    return writeOne(this.#binding, (changes) => changes.create(entity, input, options), options);
  }

  /** Sets a record's whole state, and creates the record if need be. */
  put<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    input: Input<T>,
    options: WriteOptions = {},
  ): Promise<RecordResult<T>> {
    return writeOne(this.#binding, (changes) => changes.put(entity, key, input, options), options);
  }

  update<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    patch: Patch<T>,
    options: WriteOptions = {},
  ): Promise<RecordResult<T>> {
    return writeOne(this.#binding, (changes) => changes.update(entity, key, patch, options), options);
  }

  delete<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    options: WriteOptions = {},
  ): Promise<RecordResult<T>> {
    return writeOne(this.#binding, (changes) => changes.delete(entity, key, options), options);
  }

  /** Writes the changes that `collect` lists as one commit: all of them, or none. */
  commitChanges(collect: Collect, options: CommitOptions = {}): Promise<CommitResult> {
    return writeMany(this.#binding, collect, options);
  }

  /** Appends a version with an old one's content. It restores a deleted record. */
  revert(id: string, toVersion: number, options: WriteOptions = {}): Promise<CommitResult> {
    return revert(this.#binding, id, toVersion, options);
  }

  /** Undoes a commit with a new one, unless later commits changed the same fields. */
  revertCommit(number: number, options: CommitOptions = {}): Promise<CommitResult> {
    return revertCommit(this.#binding, number, options);
  }

  /** Pins a relation afresh in every matching record where it is stale, as one commit. */
  async repin<T extends VersionedRecord>(
    entity: EntityClass<T>,
    relation: RelationName<T>,
    where: Where<T>,
    options: PeriodOptions & CommitOptions = {},
  ): Promise<CommitResult> {
    return repin(this.#binding, this.#binding.model.entity(entity), relation, where, options);
  }

  /** For admins: removes a record's content from all its versions, for good. */
  erase(id: string, options: CommitOptions & { readonly reason: string }): Promise<CommitResult> {
    return erase(this.#binding, id, options);
  }

  /** For admins: checks the hash chain, and the current tables against the versions. */
  verify(options: VerifyOptions = {}): Promise<Verification> {
    return verify(this.#binding, options);
  }

  /** For admins: rebuilds the current tables from the versions, and gives the number of their rows. */
  rebuild(): Promise<number> {
    return rebuild(this.#binding);
  }

  /** For admins: the spaces that they may use, by name. */
  spaces(options: PageOptions = {}): Promise<Page<Space>> {
    return readSpaces(this.#binding, options);
  }

  /** For admins. Their first write to a space also creates it. */
  createSpace(name: string): Promise<Space> {
    return createSpace(this.#binding, name);
  }

  /** Changes that wait for review. */
  get proposals(): Proposals {
    return new Proposals(this.#binding);
  }

  /** For admins: who read which records of the entities that audit reads. */
  recordReads(options: RecordReadOptions = {}): Promise<Page<RecordRead>> {
    return readRecordReads(this.#binding, options);
  }
}
