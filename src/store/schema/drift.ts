import { obstacleToAdding } from './field-evolution';
import { planTable, type Difference } from './plan-table';
import { includesSet, tableIn, type Shape, type TableShape } from './shape';

/** The tables of a model that cannot run on a database, given every shape that it has had, oldest first. */
export function unservedTables(history: readonly Shape[], wanted: Shape): Shape {
  return Object.fromEntries(
    Object.entries(wanted).filter(([table, shape]) => {
      const newest = tableIn(history.at(-1)!, table);
      return !newest || !(fits(table, partFor(newest, shape), shape) || wasReleased(history, table, shape));
    }),
  );
}

/** Whether the tables once had just this shape. Migrations lose nothing, so that release can still run. */
export function wasReleased(history: readonly Shape[], table: string, wanted: TableShape): boolean {
  return history.some((shape) => fits(table, tableIn(shape, table), wanted));
}

export function differencesBetween(stored: Shape, wanted: Shape): Difference[] {
  return Object.entries(wanted).flatMap(
    ([table, shape]) => planTable(table, tableIn(stored, table), shape).differences,
  );
}

function fits(table: string, stored: TableShape | undefined, wanted: TableShape): boolean {
  return planTable(table, stored, wanted).differences.length === 0;
}

/** A stored shape without what a writer can do without knowing. */
function partFor(stored: TableShape, wanted: TableShape): TableShape {
  const matters = (name: string): boolean =>
    Object.hasOwn(wanted.fields, name) || !!wanted.retired?.includes(name);
  return {
    ...stored,
    fields: Object.fromEntries(
      Object.entries(stored.fields).filter(([name, field]) => matters(name) || obstacleToAdding(field)),
    ),
    uniques: stored.uniques.filter((set) => includesSet(wanted.uniques, set)),
    indexes: stored.indexes.filter((set) => includesSet(wanted.indexes, set)),
  };
}
