import { escapeIdentifier } from 'pg';
import type { Model } from '../../model/model';
import { prepareToStream } from '../chain/cursor';
import type { StoredTable } from '../chain/stored-tables';
import type { Queryable } from '../database';
import type { Shape } from '../schema/shape';
import { allOf } from '../sql/compare';
import { supersededSql } from '../sql/archived';
import { versionsTable, VIA } from '../sql/names';

export interface Archivable {
  readonly shapes: Record<number, Shape>;
  /** The condition on a version `v` of the space `$1`. */
  readonly sql: (stored: StoredTable) => string;
}

/** Says which versions can go, and holds the transaction to one shape and to plans that suit whole tables. */
export async function prepareArchivable(
  transaction: Queryable,
  model: Model,
  horizon: number,
): Promise<Archivable> {
  await prepareToStream(transaction);
  // A pin's columns need have no index, and a loop would scan their table for each version.
  await transaction.rows({ text: 'SET LOCAL enable_nestloop = off' });
  const shapes = await transaction.rows<[number, Shape]>({
    text: 'SELECT id, tables FROM annals.shapes ORDER BY id',
  });
  const hasRule = ({ table }: StoredTable): boolean =>
    model.entities.some((entity) => entity.table === table && entity.rule !== undefined);
  return {
    shapes: Object.fromEntries(shapes),
    sql: (stored) =>
      allOf([
        `v.${VIA.content} AND v.commit_number < ${horizon}`,
        supersededSql(stored, 'v', String(horizon)),
        ...unpinnedSql(shapes.at(-1)![1], stored),
        ...(hasRule(stored) ? [notLastContentSql(stored)] : []),
      ]),
  };
}

function unpinnedSql(shape: Shape, stored: StoredTable): string[] {
  return Object.entries(shape).flatMap(([table, { fields }]) =>
    Object.entries(fields)
      .filter(([, { target, type }]) => target === stored.table && type !== 'follows')
      .map(
        ([name]) => `NOT EXISTS (SELECT FROM ${versionsTable({ table })} p WHERE p.space = $1
          AND p.${escapeIdentifier(`${name}_key`)} = v.key AND p.${escapeIdentifier(`${name}_version`)} = v.version)`,
      ),
  );
}

/** A rule judges a deleted record by its last content. */
function notLastContentSql(stored: StoredTable): string {
  return `v.version < (SELECT n.version FROM ${versionsTable(stored)} n
    WHERE n.space = $1 AND n.key = v.key AND n._digest IS NOT NULL ORDER BY n.version DESC LIMIT 1)`;
}
