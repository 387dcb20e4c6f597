import { escapeLiteral } from 'pg';
import { holds } from '../../time/period';
import type { Viewpoint } from '../../time/viewpoint';
import type { VersionRow } from '../rows';
import { contentStateSql, refuseArchivedSql } from '../sql/archived';
import { columnsOfField } from '../sql/names';
import { andHolds, hasContentSql } from '../sql/sources';
import type { Reader } from './reader';

/**
 * For each field, the version that gave it the value that it has in `row`: the one after the last version
 * that differs. With valid time, only the versions that hold the viewpoint's instant count. A pinned version
 * may not hold that instant itself, and then the start of its period stands in.
 *
 * An archived version cannot be compared. Its list of changed fields serves instead, but not with valid time,
 * where that list speaks of a whole period.
 */
export async function selectBlame(
  reader: Reader,
  row: VersionRow,
  { commit, validAt }: Viewpoint,
): Promise<number[]> {
  const { entity, period } = row;
  const statement = reader.statement();
  const at = statement.at({ commit, validAt: holds(period, validAt) ? validAt : period.from }, false);
  const earlier = `FROM ${statement.versions(entity)} v
    WHERE v.space = ${statement.space} AND v.key = r.key AND v.version <= r.version ${andHolds(entity, 'v', at)}`;
  const blamed = reader.access.visibleFields(entity).map((field) => {
    const differs = columnsOfField(field)
      .map(({ name }) => `v.${name} IS DISTINCT FROM r.${name}`)
      .join(' OR ');
    const lastOther = `SELECT v.version, ${contentStateSql(entity, 'v')} AS state ${earlier} AND (NOT (${hasContentSql('v')}) OR ${differs})
      ORDER BY v.version DESC LIMIT 1`;
    const byOutline = entity.validTime
      ? `${refuseArchivedSql('r.space', '0')}::int`
      : `(SELECT max(v.version) ${earlier} AND (v._operation = 'CREATE' OR ${escapeLiteral(field.column)} = ANY(v._changed)))`;
    return `(SELECT CASE WHEN other.state > 0 THEN ${byOutline}
        ELSE (SELECT v.version ${earlier} AND v.version > coalesce(other.version, 0) ORDER BY v.version LIMIT 1) END
      FROM (SELECT) one LEFT JOIN (${lastOther}) other ON TRUE)`;
  });
  const [versions] = await reader.database.rows<number[]>(
    statement.sql(`SELECT ${blamed.join(', ')} FROM ${statement.versions(entity)} r
      WHERE r.space = ${statement.space} AND r.key = ${statement.param(row.key, 'text')}
        AND r.version = ${statement.param(row.version, 'int')}`),
  );
  return versions!;
}
