import type { Access } from '../../model/access';
import { isSortable, type Entity } from '../../model/entity';
import { badInput } from '../../model/errors';
import { isPlainObject, type Json } from '../../model/json';
import { fieldNamed } from '../../model/model';
import { parseValue, VALUE_TYPES, type ValueType } from '../../model/value-types';
import type { RecordRow } from '../rows';
import { allOf, anyOf } from './compare';
import { columnOf } from './names';
import type { Statement } from './statement';

/** One step of a total order. Null sorts above every value, as it does in PostgreSQL's indexes. */
export interface SortKey {
  readonly name: string;
  readonly column: string;
  readonly type: ValueType;
  readonly nullable: boolean;
  readonly descending: boolean;
}

/** Checks an `orderBy` and ends it with the key, in the last direction so that one index serves both. */
export function parseOrder(access: Access, entity: Entity, orderBy: unknown): SortKey[] {
  const items: unknown[] = Array.isArray(orderBy) ? orderBy : orderBy ? [orderBy] : [];
  const order: SortKey[] = [];
  for (const item of items) {
    const [entry, ...more] = isPlainObject(item)
      ? Object.entries(item).filter(([, value]) => value != null)
      : [];
    if (!entry || more.length > 0 || (entry[1] !== 'ASC' && entry[1] !== 'DESC')) {
      throw badInput(
        'orderBy: give each item one field and ASC or DESC, as in [{ name: ASC }, { key: DESC }].',
      );
    }
    const key = sortKey(access, entity, entry[0], entry[1] === 'DESC');
    if (!order.some(({ name }) => name === key.name || name === 'key')) order.push(key);
  }
  const last = order.at(-1);
  return last?.name === 'key' ? order : [...order, sortKey(access, entity, 'key', last?.descending ?? false)];
}

export function reversed(order: readonly SortKey[]): SortKey[] {
  return order.map((key) => ({ ...key, descending: !key.descending }));
}

export function orderSql(order: readonly SortKey[], alias: string): string {
  return order.map(({ column, descending }) => `${alias}.${column}${descending ? ' DESC' : ''}`).join(', ');
}

export function positionOf(order: readonly SortKey[], row: RecordRow): Json[] {
  return order.map(({ name }) => (name === 'key' ? row.key : (row.content[name] ?? null)));
}

/** Checks a position that came back in a cursor. */
export function parsePosition(order: readonly SortKey[], position: readonly unknown[]): Json[] {
  if (position.length !== order.length) throw new RangeError('The position does not fit the order.');
  return order.map(({ type, nullable }, index) =>
    nullable && position[index] === null
      ? null
      : parseValue(type === 'enum' ? 'text' : type, position[index]),
  );
}

/** The rows that come strictly after a position. */
export function afterSql(
  statement: Statement,
  order: readonly SortKey[],
  alias: string,
  position: Json[],
): string {
  const steps = order.map((key, index) => ({
    ...key,
    sql: `${alias}.${key.column}`,
    value: position[index] === null ? null : statement.param(position[index], VALUE_TYPES[key.type].sql),
  }));
  const { descending } = order[0]!;
  // A row comparison lets an index start at the position, but it cannot mix directions or reach nulls.
  if (steps.every((step) => step.descending === descending && step.value && (descending || !step.nullable))) {
    return `(${steps.map(({ sql }) => sql).join(', ')}) ${descending ? '<' : '>'} (${steps.map(({ value }) => value).join(', ')})`;
  }
  return anyOf(
    steps.map((step, index) => {
      const ties = steps
        .slice(0, index)
        .map(({ sql, value }) => (value ? `${sql} = ${value}` : `${sql} IS NULL`));
      if (!step.value) return allOf([...ties, step.descending ? `${step.sql} IS NOT NULL` : 'FALSE']);
      if (step.descending) return allOf([...ties, `${step.sql} < ${step.value}`]);
      return allOf([...ties, anyOf([`${step.sql} > ${step.value}`, `${step.sql} IS NULL`])]);
    }),
  );
}

function sortKey(access: Access, entity: Entity, name: string, descending: boolean): SortKey {
  if (name === 'key') return { name, column: 'key', type: 'text', nullable: false, descending };
  const field = fieldNamed(entity, name);
  access.requireField(field);
  if (!isSortable(field)) throw badInput(`${entity.name}.${name} cannot be sorted. Order by a plain value.`);
  return { name, column: columnOf(field), type: field.type, nullable: field.nullable, descending };
}
