import type { ParsedId } from '../model/ids';
import type { VersionedRecord } from '../model/versioned-record';
import type { Reader, TimeOptions } from '../store/read/reader';
import type { RecordRow, VersionRow } from '../store/rows';
import { parseVersion } from '../store/write/change';
import { pastViewpoint, withValidAt, type Viewpoint } from '../time/viewpoint';
import { showRecord } from './records';

export interface ReadOptions extends TimeOptions {
  /** One version, seen from its own commit unless `asOf` says otherwise. */
  readonly version?: number | null;
}

export async function findRecord(
  reader: Reader,
  id: ParsedId,
  options: ReadOptions,
): Promise<VersionedRecord | null> {
  const found = await locate(reader, id, options);
  return found && showRecord(reader, id.entity, found.row, found.viewpoint, found.named);
}

interface Located {
  readonly row: RecordRow;
  readonly viewpoint: Viewpoint;
  /** Whether the version was named, not chosen by time. */
  readonly named: boolean;
}

/** Finds what an id names. An explicit `asOf`, `validAt` or `version` overrides a view id's own. */
export async function locate(
  reader: Reader,
  { entity, key, view }: ParsedId,
  options: ReadOptions,
): Promise<Located | null> {
  const asked = await reader.viewpoint(options);
  const validAt = options.validAt == null ? undefined : asked.validAt;
  const byTime = async (viewpoint: Viewpoint): Promise<Located | null> => {
    const row = await reader.record(entity, key, viewpoint);
    return row && { row, viewpoint, named: false };
  };

  if (options.version != null) {
    const row = await reader.versionAt(entity, key, parseVersion('version', options.version), asked);
    if (!row) return null;
    const viewpoint = options.asOf == null ? withValidAt(await ownViewpoint(reader, row), validAt) : asked;
    return { row, viewpoint, named: true };
  }
  if (!view || options.asOf != null) return byTime(asked);

  const viewpoint = withValidAt(await reader.viewpointOf(view), validAt);
  if (validAt !== undefined && entity.validTime) return byTime(viewpoint);
  const row = await reader.versionAt(entity, key, view.version, viewpoint);
  return row && { row, viewpoint, named: true };
}

/** A version is seen from its own commit, and from the start of its period. */
export async function ownViewpoint(reader: Reader, row: VersionRow): Promise<Viewpoint> {
  return row.entity.validTime
    ? pastViewpoint(row.commit, row.period.from)
    : reader.viewpointOfCommit(row.commit);
}
