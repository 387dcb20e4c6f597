import type { Entity } from '../../model/entity';
import { versionsTable, VIA } from './names';

/**
 * What has become of a version's content: 0 if it is there, the horizon if it is archived, and null for a
 * tombstone or after an erasure. Only a version that has lost its content costs a further look.
 */
export function contentStateSql(entity: Pick<Entity, 'table'>, alias: string): string {
  return `CASE WHEN ${alias}.${VIA.content} THEN 0 WHEN ${alias}._digest IS NOT NULL
    THEN annals.archived_until('${versionsTable(entity)}', ${alias}.space, ${alias}.key, ${alias}.version)::float8 END`;
}

/** True, unless the commit is before the horizon. Then the statement fails. */
export function refuseArchivedSql(space: string, commit: string): string {
  return `annals.refuse_archived(${space}, ${commit})`;
}

/** Whether no part of a version is still in force at a commit. */
export function supersededSql(
  entity: Pick<Entity, 'table' | 'validTime'>,
  alias: string,
  commit: string,
): string {
  const later = `FROM ${versionsTable(entity)} n
    WHERE n.space = ${alias}.space AND n.key = ${alias}.key AND n.version > ${alias}.version`;
  if (!entity.validTime) return `(SELECT n.commit_number ${later} ORDER BY n.version LIMIT 1) <= ${commit}`;
  const period = (of: string): string => `tstzrange(${of}.valid_from, ${of}.valid_to)`;
  return `${period(alias)} <@ (SELECT range_agg(${period('n')}) ${later}
    AND n.commit_number <= ${commit} AND ${period('n')} && ${period(alias)})`;
}
