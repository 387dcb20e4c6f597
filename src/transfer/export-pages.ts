import { auditRead } from '../library/read-audit';
import type { Content } from '../model/content';
import type { Entity } from '../model/entity';
import { listRecords } from '../store/read/list-records';
import type { Reader } from '../store/read/reader';
import { selectHighestVersions, selectVersionsAfter } from '../store/read/select-export';
import { timelineAfter } from '../store/read/select-timelines';
import type { CommitRow, RecordRow, VersionRow } from '../store/rows';
import { ALL_TIME, holds, type Period } from '../time/period';
import type { Viewpoint } from '../time/viewpoint';

const PAGE_SIZE = 1000;

/** What one line of an export says about a record. */
export interface ExportedRecord {
  readonly key: string;
  readonly content: Content | null;
  readonly period: Period;
}

export interface ExportedVersion extends VersionRow {
  readonly writtenBy: CommitRow;
}

export interface Walk {
  /** Each page gets a reader of its own, as a reader keeps all that it has loaded. */
  readonly newReader: () => Reader;
  readonly entity: Entity;
  readonly viewpoint: Viewpoint;
}

/** The records at the viewpoint, by key. */
export async function* recordPages({ newReader, entity, viewpoint }: Walk): AsyncGenerator<ExportedRecord[]> {
  let after: string | undefined;
  do {
    const reader = newReader();
    const first = Math.min(PAGE_SIZE, reader.limits.pageSize);
    const { slice, cursor } = await listRecords(reader, entity, viewpoint, { first, after });
    await auditRead(reader, entity, slice.rows, viewpoint);
    yield entity.validTime
      ? await withSpans(reader, entity, viewpoint, slice.rows)
      : slice.rows.map(({ key, content }) => ({ key, content, period: ALL_TIME }));
    after = slice.hasNextPage ? cursor(slice.rows.at(-1)!) : undefined;
  } while (after !== undefined);
}

/** Every version up to the viewpoint's commit, in the order of writing. */
export async function* versionPages({
  newReader,
  entity,
  viewpoint,
}: Walk): AsyncGenerator<ExportedVersion[]> {
  let after: VersionRow | undefined;
  do {
    const reader = newReader();
    const rows = await selectVersionsAfter(reader, entity, {
      after,
      upTo: viewpoint.commit,
      size: PAGE_SIZE,
    });
    await auditRead(reader, entity, rows, viewpoint);
    yield await Promise.all(
      rows.map(async (row) => ({ ...row, writtenBy: (await reader.commit(row.commit))! })),
    );
    after = rows[PAGE_SIZE - 1];
  } while (after);
}

/** A version's own period will not do: later versions may cover parts of it, which an import would then undo. */
async function withSpans(
  reader: Reader,
  entity: Entity,
  { commit, validAt }: Viewpoint,
  rows: readonly RecordRow[],
): Promise<ExportedRecord[]> {
  const keys = rows.map(({ key }) => key);
  const versions = await selectHighestVersions(reader, entity, keys, commit);
  const timelines = await Promise.all(
    keys.map((key, index) =>
      timelineAfter(reader, entity, { key, version: versions[index]!, period: ALL_TIME }),
    ),
  );
  // A record that was erased, or left the caller's sight, since it was listed has no span.
  return timelines
    .flat()
    .filter((span) => holds(span, validAt))
    .map(({ from, to, value }) => ({ ...value, period: { from, to } }));
}
