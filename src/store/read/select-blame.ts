import { holds } from '../../time/period';
import type { Viewpoint } from '../../time/viewpoint';
import type { VersionRow } from '../rows';
import { columnsOfField } from '../sql/names';
import { andHolds, hasContentSql } from '../sql/sources';
import type { Reader } from './reader';

/**
 * For each field, the version that gave it the value that it has in `row`: the one after the last version
 * that differs. With valid time, only the versions that hold the viewpoint's instant count. A pinned version
 * may not hold that instant itself, and then the start of its period stands in.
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
    const lastOther = `SELECT v.version ${earlier} AND (NOT (${hasContentSql('v')}) OR ${differs})
      ORDER BY v.version DESC LIMIT 1`;
    return `(SELECT v.version ${earlier} AND v.version > coalesce((${lastOther}), 0) ORDER BY v.version LIMIT 1)`;
  });
  const [versions] = await reader.database.rows<number[]>(
    statement.sql(`SELECT ${blamed.join(', ')} FROM ${statement.versions(entity)} r
      WHERE r.space = ${statement.space} AND r.key = ${statement.param(row.key, 'text')}
        AND r.version = ${statement.param(row.version, 'int')}`),
  );
  return versions!;
}
