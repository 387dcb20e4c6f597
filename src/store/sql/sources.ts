import type { Entity } from '../../model/entity';
import { contentStateSql, refuseArchivedSql } from './archived';
import { recordColumns, VIA } from './names';
import type { At, Statement } from './statement';

// Subqueries that say what records are at a viewpoint. They choose the version and nothing else, so a
// filter laid over one can never match a superseded or deleted version.

/** A version has a salt for just as long as it has content: a tombstone never does, and erasure or an archive removes both. */
export function hasContentSql(alias: string): string {
  return `${alias}.${VIA.content}`;
}

export function overlapsSql(alias: string, from: string, to: string): string {
  return `${alias}.valid_from < coalesce(${to}, 'infinity') AND ${from} < coalesce(${alias}.valid_to, 'infinity')`;
}

/** Every record of an entity. */
export function recordsAt(statement: Statement, entity: Entity, at: At): string {
  return at.recent
    ? `(${fromCurrent(statement, entity, at).join(' UNION ALL ')})`
    : fromVersions(statement, entity, at);
}

/**
 * One record, or no row. It costs one index probe, unless a span that has since been replaced is asked for.
 * With `withState`, a version that has lost its content is a row too, and the column `_state` tells.
 */
export function recordAt(
  statement: Statement,
  entity: Entity,
  key: string,
  at: At,
  withState = false,
): string {
  const columns = recordColumns(entity);
  const v = statement.alias();
  const select = (state: string): string => `SELECT ${columns}${withState ? `, ${state} AS _state` : ''}`;
  const inForce = `${select(contentStateSql(entity, v))} FROM ${lastVersion(statement, entity, key, at.commit, at)} ${v}
    WHERE ${withState ? `${v}._digest IS NOT NULL` : hasContentSql(v)}`;
  if (!entity.validTime) return `(${inForce})`;

  // A current span that is no newer than the commit has been in force ever since. Trying it first spares
  // the walk back through versions for other periods. So does a gap, unless the record was written since.
  const newest = lastVersion(statement, entity, key, String(Number.MAX_SAFE_INTEGER));
  const c = statement.alias();
  return `(${select('0::float8')} FROM (
      SELECT * FROM ${statement.current(entity)} ${c}
      WHERE ${c}.space = ${statement.space} AND ${c}.key = ${key} AND ${c}.valid_from <= ${at.validAt}
      ORDER BY ${c}.valid_from DESC LIMIT 1
    ) ${c} WHERE ${c}.commit_number <= ${at.commit} ${andHolds(entity, c, at)}
    UNION ALL ${inForce} AND (SELECT commit_number FROM ${newest} newest) > ${at.commit} LIMIT 1)`;
}

/**
 * A record's highest version up to a commit, tombstones included; with `at`, the highest that holds its
 * valid time.
 */
export function lastVersion(
  statement: Statement,
  entity: Entity,
  key: string,
  commit: string,
  at?: At,
): string {
  const v = statement.alias();
  return `(SELECT * FROM ${statement.versions(entity)} ${v}
    WHERE ${v}.space = ${statement.space} AND ${v}.key = ${key}
      AND ${v}.${VIA.asOf} AND ${v}.commit_number <= ${commit} ${at ? andHolds(entity, v, at) : ''}
    ORDER BY ${v}.commit_number DESC, ${v}.version DESC LIMIT 1)`;
}

/** One version by number, or no row. The limit keeps it a probe, where a join might scan the table. */
export function versionNumbered(statement: Statement, entity: Entity, key: string, version: string): string {
  const v = statement.alias();
  return `(SELECT * FROM ${statement.versions(entity)} ${v}
    WHERE ${v}.space = ${statement.space} AND ${v}.key = ${key} AND ${v}.version = ${version} LIMIT 1)`;
}

/**
 * A pinned version, if it has content. Restoring one archive of several can bring back a pin before its target,
 * and then this fails. The offset keeps a filter from dropping the row first.
 */
export function pinnedContent(statement: Statement, entity: Entity, key: string, version: string): string {
  const v = statement.alias();
  return `(SELECT * FROM ${versionNumbered(statement, entity, key, version)} ${v}
    WHERE CASE WHEN ${contentStateSql(entity, v)} > 0 THEN ${refuseArchivedSql(`${v}.space`, '0')}
      ELSE ${hasContentSql(v)} END OFFSET 0)`;
}

/**
 * Writers may have moved the current table on since the reader learned its commit. The records that they
 * touched are read from their versions instead, so the answer is exact without holding a snapshot open.
 * The order and the upper bound steer the planner to the end of the log index, and away from older history.
 * Only a moved record can have been archived, so the CASE looks at the horizon only if there is one.
 */
export function fromCurrent(statement: Statement, entity: Entity, at: At): [unmoved: string, moved: string] {
  const [c, v, moved, r] = [statement.alias(), statement.alias(), statement.alias(), statement.alias()];
  return [
    `SELECT ${recordColumns(entity)} FROM ${statement.current(entity)} ${c}
    WHERE ${c}.space = ${statement.space} AND ${c}.commit_number <= ${at.commit} ${andHolds(entity, c, at)}`,
    `SELECT ${recordColumns(entity, r)} FROM (
      SELECT DISTINCT ${v}.key FROM (
        SELECT ${v}.key FROM ${statement.versions(entity)} ${v}
        WHERE ${v}.space = ${statement.space} AND ${v}.${VIA.log} AND ${v}.commit_number > ${at.commit}
          AND ${v}.commit_number <= ${Number.MAX_SAFE_INTEGER} ${andHolds(entity, v, at)}
        ORDER BY ${v}.commit_number, ${v}._ordinal) ${v}
      WHERE CASE WHEN ${v}.key IS NOT NULL THEN ${refuseArchivedSql(statement.space, at.commit)} END
    ) ${moved}, LATERAL ${recordAt(statement, entity, `${moved}.key`, at)} ${r}`,
  ];
}

/**
 * An anti-join on the next version, which lets an index on the filtered column drive the scan. The offset keeps
 * it a probe for each row: as a join, a planner without statistics may pair every two versions of a record.
 */
function fromVersions(statement: Statement, entity: Entity, at: At): string {
  const [v, next] = [statement.alias(), statement.alias()];
  const supersedes = entity.validTime ? `> ${v}.version` : `= ${v}.version + 1`;
  return `(SELECT ${recordColumns(entity)} FROM ${statement.versions(entity)} ${v}
    WHERE ${v}.space = ${statement.space} AND ${v}.commit_number <= ${at.commit}
      AND ${hasContentSql(v)} ${andHolds(entity, v, at)} AND ${refuseArchivedSql(statement.space, at.commit)}
      AND NOT EXISTS (
        SELECT FROM (
          SELECT * FROM ${statement.versions(entity)} ${next}
          WHERE ${next}.space = ${statement.space} AND ${next}.key = ${v}.key AND ${next}.version ${supersedes} OFFSET 0
        ) ${next} WHERE ${next}.commit_number <= ${at.commit} ${andHolds(entity, next, at)}))`;
}

/** The rest of a condition that keeps only the rows whose period holds the valid time. */
export function andHolds(entity: Entity, alias: string, at: At): string {
  if (!entity.validTime) return '';
  return `AND ${alias}.valid_from <= ${at.validAt} AND ${at.validAt} < coalesce(${alias}.valid_to, 'infinity')`;
}
