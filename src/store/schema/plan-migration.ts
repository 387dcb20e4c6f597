import { escapeLiteral } from 'pg';
import { SetupError } from '../../model/errors';
import { planTable, type Difference, type TablePlan } from './plan-table';
import { tableIn, type Shape, type TableShape } from './shape';
import { foreignKeysSql } from './table-ddl';

export interface MigrationPlan {
  /** What the tables that change become. */
  readonly shapes: Shape;
  readonly differences: readonly Difference[];
  readonly statements: readonly string[];
}

/** What takes a database from the shape that it has to a wanted one. It refuses to lose history. */
export function planMigration(stored: Shape, wanted: Shape): MigrationPlan {
  const plans = Object.entries(wanted)
    .map(([table, shape]) => planTable(table, tableIn(stored, table), shape))
    .filter(({ differences }) => differences.length > 0);
  const differences = plans.flatMap((plan) => plan.differences);
  const losses = differences.filter(({ kind }) => kind === 'loses');
  if (losses.length > 0) throw new SetupError(`This change would lose history:${listOf(losses)}`);

  const foreignKeys = plans.flatMap(({ table, shape }) =>
    Object.entries(shape.fields)
      .filter(([name]) => !Object.hasOwn(tableIn(stored, table)?.fields ?? {}, name))
      .flatMap(([name, field]) => foreignKeysSql(table, name, field)),
  );
  return {
    shapes: Object.fromEntries(plans.map(({ table, shape }) => [table, shape])),
    differences,
    statements: [
      ...differences.flatMap(({ statements }) => statements),
      ...foreignKeys,
      ...(plans.length > 0 ? [recordShapeSql(plans)] : []),
    ],
  };
}

/** A model may leave tables out. But a new one with just the fields of one left out is a renamed class. */
export function refuseRenamedTables(stored: Shape, wanted: Shape): void {
  const onlyIn = (shape: Shape, other: Shape): [string, TableShape][] =>
    Object.entries(shape).filter(([table]) => !tableIn(other, table));
  const namesOf = ({ fields }: TableShape): string => Object.keys(fields).sort().join();
  for (const [table, shape] of onlyIn(wanted, stored)) {
    const [old] = onlyIn(stored, wanted).find(([, other]) => namesOf(other) === namesOf(shape)) ?? [];
    if (old === undefined) continue;
    throw new SetupError(
      `${table} would start empty, and leave the records of ${old} behind. To rename the entity, give it ` +
        `{ table: '${old}' }. To start afresh, keep both in the model for one migration.`,
    );
  }
}

export function listOf(differences: readonly Difference[]): string {
  return differences.map(({ description }) => `\n- ${description}`).join('');
}

function recordShapeSql(plans: readonly TablePlan[]): string {
  const tables = plans.map(({ table, shape }) => `  ${JSON.stringify(table)}: ${JSON.stringify(shape)}`);
  return `INSERT INTO annals.shapes (id, tables)
SELECT id + 1, tables || ${escapeLiteral(`{\n${tables.join(',\n')}\n}`)}
FROM annals.shapes ORDER BY id DESC LIMIT 1`;
}
