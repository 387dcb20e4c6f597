import type { ValueType } from './value-types';

const EQUALITY = ['eq', 'ne', 'in', 'notIn', 'isNull'] as const;
const ORDERED = [...EQUALITY, 'gt', 'gte', 'lt', 'lte'] as const;

/** The filter operators that suit each type. */
export const OPERATORS = {
  text: [...ORDERED, 'contains', 'containsIgnoreCase', 'startsWith', 'endsWith'],
  int: ORDERED,
  bigint: ORDERED,
  float: ORDERED,
  decimal: ORDERED,
  date: ORDERED,
  instant: ORDERED,
  boolean: ['eq', 'ne', 'isNull'],
  enum: EQUALITY,
  uuid: EQUALITY,
  json: ['eq', 'ne', 'isNull', 'contains', 'hasKey'],
  'text[]': ['eq', 'ne', 'isNull', 'has', 'hasAll', 'hasAny', 'isEmpty'],
} as const satisfies Record<ValueType, readonly string[]>;

export type Operator = (typeof OPERATORS)[ValueType][number];
