import type { ParsedId } from '../model/ids';
import type { VersionedRecord } from '../model/versioned-record';
import type { Reader, TimeOptions } from '../store/read/reader';
import type { VersionRow } from '../store/rows';
import { parseVersion } from '../store/write/change';
import { pastViewpoint, withValidAt, type Viewpoint } from '../time/viewpoint';
import { readRecord, readVersion } from './records';

export interface ReadOptions extends TimeOptions {
  /** One version, seen from its own commit unless `asOf` says otherwise. */
  readonly version?: number | null;
}

/** Reads what an id names. An explicit `asOf`, `validAt` or `version` overrides a view id's own. */
export async function findRecord(
  reader: Reader,
  { entity, key, view }: ParsedId,
  options: ReadOptions,
): Promise<VersionedRecord | null> {
  const asked = await reader.viewpoint(options);
  const validAt = options.validAt == null ? undefined : asked.validAt;

  if (options.version != null) {
    const version = parseVersion('version', options.version);
    const row = await reader.version(entity, key, version);
    if (!row || row.commit > asked.commit) return null;
    const viewpoint = options.asOf == null ? withValidAt(await ownViewpoint(reader, row), validAt) : asked;
    return readVersion(reader, entity, key, version, viewpoint);
  }
  if (!view || options.asOf != null) return readRecord(reader, entity, key, asked);

  const viewpoint = withValidAt(await reader.viewpointOf(view), validAt);
  if (validAt !== undefined && entity.validTime) return readRecord(reader, entity, key, viewpoint);
  return readVersion(reader, entity, key, view.version, viewpoint);
}

/** A version is seen from its own commit, and from the start of its period. */
export async function ownViewpoint(reader: Reader, row: VersionRow): Promise<Viewpoint> {
  return row.entity.validTime
    ? pastViewpoint(row.commit, row.period.from)
    : reader.viewpointOfCommit(row.commit);
}
