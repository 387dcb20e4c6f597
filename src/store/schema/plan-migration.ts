import { escapeLiteral } from 'pg';
import { SetupError } from '../../model/errors';
import { canonicalJson } from '../../model/json';
import type { Shape, TableShape } from './shape';
import { createTablesSql, foreignKeysSql } from './table-ddl';

/** The statements that take a database from the shape that it has to the one that a model wants. */
export function planMigration(stored: Shape, wanted: Shape): string[] {
  const changed = Object.entries(wanted).filter(
    ([table, shape]) => canonicalJson(shape) !== canonicalJson(stored[table] ?? null),
  );
  const altered = changed.find(([table]) => table in stored);
  if (altered) {
    throw new SetupError(
      `The tables of "${altered[0]}" were built for other fields. Restore the class, or set another table.`,
    );
  }
  return [
    ...changed.flatMap(([table, shape]) => createTablesSql(table, shape)),
    ...changed.flatMap(([table, { fields }]) =>
      Object.entries(fields).flatMap(([name, field]) => foreignKeysSql(table, name, field)),
    ),
    ...(changed.length > 0 ? [recordShapeSql(changed)] : []),
  ];
}

function recordShapeSql(changed: readonly [string, TableShape][]): string {
  const tables = changed.map(([table, shape]) => `  ${JSON.stringify(table)}: ${JSON.stringify(shape)}`);
  return `INSERT INTO annals.shapes (id, tables)
SELECT id + 1, tables || ${escapeLiteral(`{\n${tables.join(',\n')}\n}`)}
FROM annals.shapes ORDER BY id DESC LIMIT 1`;
}
