import { canPin, type Entity, type Field } from '../../model/entity';
import type { Viewpoint } from '../../time/viewpoint';
import type { RecordRow } from '../rows';
import { columnOf, pinColumnOf, versionsTable } from '../sql/names';
import { andHolds, hasContentSql } from '../sql/sources';
import type { Reader } from './reader';

/**
 * For each field, the version that gave it the value that it has in `row`: the one after the last version
 * that differs. With valid time, only the versions that hold the viewpoint's instant count.
 */
export async function selectBlame(
  reader: Reader,
  entity: Entity,
  fields: readonly Field[],
  row: RecordRow,
  viewpoint: Viewpoint,
): Promise<number[]> {
  const statement = reader.statement();
  const at = statement.at(viewpoint, false);
  const earlier = `FROM ${versionsTable(entity)} v
    WHERE v.space = ${statement.space} AND v.key = r.key AND v.version <= r.version ${andHolds(entity, 'v', at)}`;
  const blamed = fields.map((field) => {
    const columns = [
      columnOf(field),
      ...(field.kind === 'relation' && canPin(field) ? [pinColumnOf(field)] : []),
    ];
    const differs = columns.map((column) => `v.${column} IS DISTINCT FROM r.${column}`).join(' OR ');
    const lastOther = `SELECT v.version ${earlier} AND (NOT (${hasContentSql('v')}) OR ${differs})
      ORDER BY v.version DESC LIMIT 1`;
    return `(SELECT v.version ${earlier} AND v.version > coalesce((${lastOther}), 0) ORDER BY v.version LIMIT 1)`;
  });
  const [versions] = await reader.database.rows<number[]>(
    statement.sql(`SELECT ${blamed.join(', ')} FROM ${versionsTable(entity)} r
      WHERE r.space = ${statement.space} AND r.key = ${statement.param(row.key, 'text')}
        AND r.version = ${statement.param(row.version, 'int')}`),
  );
  return versions!;
}
