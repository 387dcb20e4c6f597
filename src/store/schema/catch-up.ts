import { lossBetween } from './field-evolution';
import { includesSet, tableIn, type Shape, type TableShape } from './shape';

/**
 * Where a generated migration should lead in a database that has had changes derived: to its own shapes,
 * but keeping what is already there and the model still wants, which a later migration would only add again.
 */
export function catchUpShape(stored: Shape, target: Shape, model: Shape): Shape {
  return Object.fromEntries(
    Object.entries(target).map(([table, shape]) => {
      const present = tableIn(stored, table);
      return [table, present ? merge(present, shape, tableIn(model, table) ?? present) : shape];
    }),
  );
}

function merge(stored: TableShape, target: TableShape, model: TableShape): TableShape {
  const fields = { ...target.fields };
  for (const [name, field] of Object.entries(stored.fields)) {
    const ahead = Object.hasOwn(fields, name)
      ? !lossBetween(fields[name]!, field)
      : !target.retired?.includes(name) &&
        (Object.hasOwn(model.fields, name) || model.retired?.includes(name));
    if (ahead) fields[name] = field;
  }
  const sets = (list: 'uniques' | 'indexes'): TableShape['uniques'] => [
    ...target[list],
    ...stored[list].filter((set) => includesSet(model[list], set) && !includesSet(target[list], set)),
  ];
  return { ...target, fields, uniques: sets('uniques'), indexes: sets('indexes') };
}
