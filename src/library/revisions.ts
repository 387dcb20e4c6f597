import { fieldChanges, type FieldChange } from '../model/field-changes';
import { liveId } from '../model/ids';
import type { Json } from '../model/json';
import type { VersionedRecord } from '../model/versioned-record';
import { cidOf } from '../store/chain/cid';
import type { Reader } from '../store/read/reader';
import { countCommitVersions, selectCommitVersions } from '../store/read/select-commit-versions';
import { timelineAfter } from '../store/read/select-timelines';
import { numberedBy, Window, type PageOptions } from '../store/read/window';
import { hasContent, type CommitRow, type Operation, type RecordRow, type VersionRow } from '../store/rows';
import { parseLogFilter } from '../store/sql/log-filter';
import { contentsOver } from '../store/write/record-state';
import type { Instant } from '../time/instant';
import type { Period } from '../time/period';
import { within } from '../time/timeline';
import type { Viewpoint } from '../time/viewpoint';
import type { HistoryWhere } from './entity-types';
import { ownViewpoint } from './find-record';
import { toPage, type Page } from './page';
import { auditRead } from './read-audit';
import { showRecord } from './records';

/** Where history is read from. Nothing after `upTo` shows, so `next` cannot lead out of a past read. */
export interface Horizon {
  readonly reader: Reader;
  readonly upTo: number;
  /** Whether the reader named that point, so that it stays put. */
  readonly fixed?: boolean;
}

export function horizonOf(reader: Reader, { commit, fixed }: Viewpoint): Horizon {
  return { reader, upTo: commit, fixed: fixed === 'both' };
}

export interface RevisionOptions extends PageOptions {
  readonly where?: HistoryWhere | null;
}

/** The versions that were written together. */
export class Commit {
  /** For clients' caches. Like a view id, it differs where history is read only up to a past point. */
  readonly id: string;
  readonly number: number;
  readonly at: Instant;
  readonly author: string | null;
  /** Who approved it, if it applied a proposal. The author is then the proposer. */
  readonly approver: string | null;
  readonly reason: string | null;
  readonly metadata: Json;
  /** Covers this commit, its versions and every commit before it. */
  readonly hash: string;
  readonly #horizon: Horizon;

  /** @internal */
  constructor(horizon: Horizon, row: CommitRow) {
    this.id = `Commit:${row.number}${horizon.fixed ? `@c${horizon.upTo}` : ''}`;
    this.number = row.number;
    this.at = row.at;
    this.author = row.author;
    this.approver = row.approver;
    this.reason = row.reason;
    // Rows are shared through the cache.
    this.metadata = row.metadata && structuredClone(row.metadata);
    this.hash = row.hash;
    this.#horizon = horizon;
  }

  /** Its versions, in the order of writing. */
  async revisions(options: RevisionOptions = {}): Promise<Page<Revision>> {
    const { reader } = this.#horizon;
    const filter = parseLogFilter(reader.model, options.where);
    const window = new Window(reader.limits, `${reader.space} revisions`, numberedBy('_ordinal'), options);
    const load = <Answer>(
      what: string,
      select: (numbers: readonly number[]) => Promise<Answer[]>,
    ): Promise<Answer> => reader.load(`${what} ${JSON.stringify(options)}`, this.number, String, select);
    const rows = await load('revisions', (numbers) => selectCommitVersions(reader, numbers, filter, window));
    return toPage(window.slice(rows), {
      node: (row) => new Revision(this.#horizon, row),
      cursor: (row) => window.cursor([row.ordinal], {}),
      count: () => load('revision count', (numbers) => countCommitVersions(reader, numbers, filter)),
    });
  }
}

export async function readCommit(horizon: Horizon, number: number): Promise<Commit | null> {
  const row = await horizon.reader.commit(number);
  return row && new Commit(horizon, row);
}

/** A version, as history lists it. */
export class Revision<T = VersionedRecord> {
  /** The record's live id. */
  readonly recordId: string;
  readonly version: number;
  readonly operation: Operation;
  /** Null for an entity without valid time. */
  readonly valid: Period | null;
  readonly #horizon: Horizon;
  readonly #row: VersionRow;

  /** @internal */
  constructor(horizon: Horizon, row: VersionRow) {
    this.recordId = liveId(row.entity, row.key);
    this.version = row.version;
    this.operation = row.operation;
    this.valid = row.entity.validTime ? row.period : null;
    this.#horizon = horizon;
    this.#row = row;
  }

  /** A CIDv1 of the content. Null without content, and for a caller who could test guesses against it. */
  async cid(): Promise<string | null> {
    const { entity, content } = this.#row;
    if (!content || this.#horizon.reader.access.hiddenFields(entity).length > 0) return null;
    if (entity.auditReads) await this.#audit([]);
    return cidOf(entity, content);
  }

  async commit(): Promise<Commit> {
    return (await readCommit(this.#horizon, this.#row.commit))!;
  }

  /** The record as this version has it, seen from its own commit. Null for a deletion, and once erased. */
  async record(): Promise<T | null> {
    const { reader } = this.#horizon;
    const row = this.#row;
    return hasContent(row)
      ? (showRecord(reader, row.entity, row, await ownViewpoint(reader, row)) as Promise<T> | T)
      : null;
  }

  async changes(): Promise<FieldChange[]> {
    const { entity, key, version, period, changed, content } = this.#row;
    const before = await timelineAfter(this.#horizon.reader, entity, { key, version: version - 1, period });
    if (entity.auditReads) await this.#audit(within(before, period).map(({ value }) => value));
    return fieldChanges(changed, contentsOver(before, period), content);
  }

  previous(): Promise<Revision<T> | null> {
    return this.#sibling(this.version - 1);
  }

  next(): Promise<Revision<T> | null> {
    return this.#sibling(this.version + 1);
  }

  /** Logs a read of this version, and of those whose values it shows as replaced. */
  async #audit(replaced: readonly RecordRow[]): Promise<void> {
    const { reader } = this.#horizon;
    const row = this.#row;
    await auditRead(reader, row.entity, [...replaced, row], await ownViewpoint(reader, row));
  }

  async #sibling(version: number): Promise<Revision<T> | null> {
    const { reader, upTo } = this.#horizon;
    const row = await reader.version(this.#row.entity, this.#row.key, version);
    return row && row.commit <= upTo ? new Revision(this.#horizon, row) : null;
  }
}
