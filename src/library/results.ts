import type { Access } from '../model/access';
import { AnnalsError } from '../model/errors';
import { fieldChanges, type FieldChange } from '../model/field-changes';
import { groupBy } from '../store/group-by';
import type { Reader } from '../store/read/reader';
import type { Operation } from '../store/rows';
import type { Change } from '../store/write/change';
import type { NewVersion } from '../store/write/draft';
import { periodOf } from '../store/write/plan-change';
import type { Written } from '../store/write/plan-commit';
import { idOf } from '../store/write/record-state';
import { later } from '../time/instant';
import { holds, type Period } from '../time/period';
import { valueAt } from '../time/timeline';
import { withValidAt } from '../time/viewpoint';
import type { Binding } from './binding';
import { auditRead } from './read-audit';
import { showRecord } from './records';
import { Commit } from './revisions';

/** A version that a write added, or that a dry run would add. */
export interface Outcome {
  readonly recordId: string;
  readonly operation: Operation;
  readonly version: number;
  readonly valid: Period | null;
  readonly changes: FieldChange[];
}

export interface CommitResult {
  /** Null when nothing changed, and on a dry run. */
  readonly commit: Commit | null;
  readonly outcomes: Outcome[];
}

export interface RecordResult<T> extends CommitResult {
  /** The record just after the write or, for a retry, as it is now. Null after a deletion, and on a dry run. */
  readonly record: T | null;
}

/** As `commitResult`, once what its outcomes show is logged as read. */
export async function auditedResult(reader: Reader, written: Written): Promise<CommitResult> {
  const { commit, versions, head } = written;
  const audited = versions.filter(({ entity }) => entity.auditReads);
  const viewpoint = { commit: head.commit, validAt: later(head.now, written.at) };
  await Promise.all(
    [...groupBy(audited, idOf).values()].map(async (own) => {
      // An outcome shows what it replaced, which on a dry run is all that exists.
      const { entity, key, version, operation } = own[0]!;
      const replaced = operation === 'CREATE' ? [] : [{ key, version: version - 1 }];
      await auditRead(reader, entity, commit ? [...replaced, ...own] : replaced, viewpoint);
    }),
  );
  return commitResult(reader, written);
}

/** `reader` stands at the head that the write left. Outcomes are handed out through `auditedResult`. */
export function commitResult(reader: Reader, written: Written): CommitResult {
  return new LazyResult(reader, written);
}

/** Its outcomes cost nothing until they are read, yet are its own property, so that a copy has them. */
class LazyResult implements CommitResult {
  // V8 keeps a getter, and all that it reaches, until a full garbage collection. So every result shares one.
  static readonly #OUTCOMES = {
    enumerable: true,
    get(this: LazyResult): Outcome[] {
      return this.#versions.map((row) => toOutcome(this.#access, row));
    },
  };

  readonly commit: Commit | null;
  declare readonly outcomes: Outcome[];
  readonly #access: Access;
  readonly #versions: Written['versions'];

  constructor(reader: Reader, { commit, versions }: Written) {
    this.commit = commit && new Commit({ reader, upTo: commit.number }, commit);
    this.#access = reader.access;
    this.#versions = versions;
    Object.defineProperty(this, 'outcomes', LazyResult.#OUTCOMES);
  }
}

/** The record is the live view at its commit or, for a period that excludes now, the view at its start. */
export async function recordResult<T>(
  reader: Reader,
  change: Change,
  written: Written,
  dryRun: boolean,
): Promise<RecordResult<T>> {
  const { commit } = written.head;
  // A write that changed nothing leaves the head alone, and may have been planned just after it.
  const now = later(written.head.now, written.at);
  const period = periodOf(change, written.at);
  const viewpoint = withValidAt(
    { commit, validAt: now, fixed: 'neither' },
    holds(period, now) ? undefined : period.from,
  );
  const row = written.replays
    ? await reader.record(change.entity, written.replays.answer.key ?? change.key, viewpoint)
    : valueAt(written.subject!.timeline, viewpoint.validAt);
  const [result, record] = await Promise.all([
    auditedResult(reader, written),
    row && !dryRun ? showRecord(reader, change.entity, row, viewpoint) : null,
  ]);
  return Object.assign(result, { record: record as T | null });
}

/** Throws a write's error again. A merge's conflicts quote the record, so they are first logged as a read. */
export async function auditRefusal(binding: Binding, error: unknown): Promise<never> {
  if (!(error instanceof AnnalsError) || !error.details.conflicts) throw error;
  const { entity, key } = binding.byId(error.details.recordId as string);
  if (entity.auditReads) {
    const reader = binding.readerAt();
    const version = error.details.currentVersion as number;
    await auditRead(reader, entity, [{ key, version }], await reader.viewpoint({}));
  }
  throw error;
}

function toOutcome(access: Access, row: NewVersion): Outcome {
  return {
    recordId: idOf(row),
    operation: row.operation,
    version: row.version,
    valid: row.entity.validTime ? row.period : null,
    changes: fieldChanges(
      row.changed.filter((field) => access.sees(field)),
      row.replaced,
      row.content,
    ),
  };
}
