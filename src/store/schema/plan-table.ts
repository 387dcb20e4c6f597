import { lossBetween, obstacleToAdding, sameField, typeOf } from './field-evolution';
import { includesSet, type FieldShape, type TableShape } from './shape';
import { addFieldSql, alterFieldSql, createTablesSql, dropIndexSql, indexSql } from './table-ddl';

export interface Difference {
  /** `adds` is safe to derive, `alters` needs a written migration, and `loses` is never done. */
  readonly kind: 'adds' | 'alters' | 'loses';
  readonly description: string;
  readonly statements: readonly string[];
}

export interface TablePlan {
  readonly table: string;
  /** The wanted shape, with the retired fields and the fills that the stored one has. */
  readonly shape: TableShape;
  readonly differences: readonly Difference[];
}

export function planTable(table: string, stored: TableShape | undefined, wanted: TableShape): TablePlan {
  if (!stored) {
    const created = difference('adds', table, 'the entity is new.', createTablesSql(table, wanted));
    return { table, shape: wanted, differences: [created] };
  }
  const fields = { ...wanted.fields };
  for (const [name, field] of Object.entries(stored.fields)) {
    if (Object.hasOwn(wanted.fields, name)) fields[name] = { ...wanted.fields[name]!, fill: field.fill };
    else if (wanted.retired?.includes(name)) fields[name] = { ...field, nullable: true };
  }
  const shape = { ...wanted, fields };
  const names = new Set([...Object.keys(stored.fields), ...Object.keys(fields)]);
  const route = 'validTime cannot change. Add another entity, and import the records into it.';
  const differences = [
    ...(stored.validTime === wanted.validTime ? [] : [difference('loses', table, route)]),
    ...setsOnlyIn(stored, shape).map(([set, kind]) =>
      difference(
        'alters',
        table,
        `the ${kind} on ${set.join(', ')} is gone.`,
        dropIndexSql(table, shape, set, kind),
      ),
    ),
    ...[...names].flatMap((name) => planField(table, name, stored, shape) ?? []),
    ...setsOnlyIn(shape, stored).map(([set, kind]) =>
      difference(
        'adds',
        table,
        `the ${kind} on ${set.join(', ')} is new.`,
        indexSql(table, shape, set, kind),
      ),
    ),
  ];
  return { table, shape, differences };
}

function planField(
  table: string,
  name: string,
  stored: TableShape,
  shape: TableShape,
): Difference | undefined {
  const subject = `${table}.${name}`;
  const [from, to] = [stored, shape].map(({ fields }) =>
    Object.hasOwn(fields, name) ? fields[name] : undefined,
  );
  if (!to) {
    const routes = `To rename it, give the new field { column: '${name}' }. To hide it and keep its data, give the entity { retired: ['${name}'] }.`;
    return difference('loses', subject, `the model no longer has it. ${routes}`);
  }
  const loss = from ? lossBetween(from, to) : obstacleToAdding(to);
  if (loss) return difference('loses', subject, loss);
  if (!from) return difference('adds', subject, 'the field is new.', addFieldSql(table, name, to));

  const statements = alterFieldSql(table, name, from, to);
  const [wasRetired, isRetired] = [stored, shape].map(({ retired = [] }) => retired.includes(name));
  if (wasRetired !== isRetired) {
    return difference('alters', subject, `it is ${isRetired ? 'retired' : 'back in use'}.`, statements);
  }
  if (sameField(from, to)) return undefined;
  if (sameField({ ...from, values: to.values }, to)) return difference('adds', subject, 'it has new values.');
  return difference('alters', subject, `${spell(from)} becomes ${spell(to)}.`, statements);
}

function setsOnlyIn(shape: TableShape, other: TableShape): [readonly string[], 'index' | 'unique'][] {
  return (['index', 'unique'] as const).flatMap((kind) => {
    const list = kind === 'index' ? 'indexes' : 'uniques';
    return shape[list]
      .filter((set) => !includesSet(other[list], set))
      .map((set): [readonly string[], typeof kind] => [set, kind]);
  });
}

function spell(field: FieldShape): string {
  return `${field.nullable ? 'nullable ' : ''}${typeOf(field)}`;
}

function difference(
  kind: Difference['kind'],
  subject: string,
  what: string,
  statements: string[] = [],
): Difference {
  return { kind, description: `${subject}: ${what}`, statements };
}
