import { badInput, parsing } from '../../model/errors';
import { isPlainObject } from '../../model/json';
import { OPERATORS, type Operator } from '../../model/operators';
import { suggest } from '../../model/suggest';
import { parseText } from '../../model/text';
import { parseBoolean, parseValue, VALUE_TYPES, type ValueType } from '../../model/value-types';
import type { Statement } from './statement';

/** A column that operators apply to. */
export interface Operand {
  /** How errors name it. */
  readonly label: string;
  readonly sql: string;
  readonly type: ValueType;
  readonly values?: readonly string[];
}

const SYMBOLS = { eq: '=', ne: 'IS DISTINCT FROM', gt: '>', gte: '>=', lt: '<', lte: '<=' };

/** The entries of a filter object that are set. */
export function entriesOf(label: string, filter: unknown): [string, unknown][] {
  if (!isPlainObject(filter)) throw badInput(`${label}: expected a filter object, such as { eq: … }.`);
  return Object.entries(filter).filter(([, value]) => value !== undefined);
}

export function allOf(conditions: readonly string[]): string {
  return conditions.length === 0 ? 'TRUE' : `(${conditions.join(' AND ')})`;
}

export function anyOf(conditions: readonly string[]): string {
  return conditions.length === 0 ? 'FALSE' : `(${conditions.join(' OR ')})`;
}

/** Filters have two truth values: a comparison with null is false, so its negation is true. */
export function not(condition: string): string {
  return `((${condition}) IS NOT TRUE)`;
}

/** Compiles a set of operators, such as `{ gte: 1, lt: 5 }`, on one column. */
export function compare(statement: Statement, operand: Operand, filter: unknown): string {
  const allowed: readonly string[] = OPERATORS[operand.type];
  return allOf(
    entriesOf(operand.label, filter).map(([operator, value]) => {
      if (!allowed.includes(operator)) {
        throw badInput(`${operand.label} has no operator "${operator}". ${suggest(operator, allowed)}`);
      }
      return parsing(`${operand.label}.${operator}`, () =>
        apply(statement, operand, operator as Operator, value),
      );
    }),
  );
}

function apply(
  statement: Statement,
  { sql, type, values }: Operand,
  operator: Operator,
  value: unknown,
): string {
  const sqlType = VALUE_TYPES[type].sql;
  const parse = (item: unknown): unknown => parseValue(type, item, { values });
  const one = (): string =>
    statement.param(type === 'json' ? JSON.stringify(parse(value)) : parse(value), sqlType);
  const text = (): string => statement.param(parseText(value), 'text');
  const like = (before: string, after: string): string =>
    statement.param(before + parseText(value).replace(/[\\%_]/g, '\\$&') + after, 'text');
  const among = (): string => {
    if (!Array.isArray(value)) throw new RangeError('Expected a list.');
    return `${sql} = ANY(${statement.param(value.map(parse), `${sqlType}[]`)})`;
  };

  if (value === null) {
    if (operator === 'eq' || operator === 'ne') return `${sql} IS ${operator === 'ne' ? 'NOT ' : ''}NULL`;
    throw new RangeError('Null cannot be compared. Leave the operator out, or use isNull.');
  }
  switch (operator) {
    case 'isNull':
      return `${sql} IS ${parseBoolean(value) ? '' : 'NOT '}NULL`;
    case 'in':
      return among();
    case 'notIn':
      return not(among());
    case 'contains':
      return type === 'json' ? `${sql} @> ${one()}` : `${sql} LIKE ${like('%', '%')}`;
    case 'containsIgnoreCase':
      return `${sql} COLLATE "default" ILIKE ${like('%', '%')}`;
    case 'startsWith':
      return `${sql} LIKE ${like('', '%')}`;
    case 'endsWith':
      return `${sql} LIKE ${like('%', '')}`;
    case 'hasKey':
      return `${sql} ? ${text()}`;
    case 'has':
      return `${text()} = ANY(${sql})`;
    case 'hasAll':
      return `${sql} @> ${one()}`;
    case 'hasAny':
      return `${sql} && ${one()}`;
    case 'isEmpty':
      return `cardinality(${sql}) ${parseBoolean(value) ? '=' : '>'} 0`;
    default:
      return `${sql} ${SYMBOLS[operator]} ${one()}`;
  }
}
