import { Float, Int } from 'type-graphql';
import type { ValueField } from '../model/entity';
import { OPERATORS, type Operator } from '../model/operators';
import type { ValueType } from '../model/value-types';
import { enumType, inputType, optional, type TypeClass, type TypeThunk } from './define';
import { BigIntScalar, DateScalar, DecimalScalar, InstantScalar, JsonScalar, UuidScalar } from './scalars';

/** The GraphQL types of a stored value, and of a filter on one. */
export interface ValueTypes {
  readonly value: TypeThunk;
  readonly filter: TypeClass;
}

type Takes = 'value' | 'values' | 'text' | 'flag';

const OPERATOR_FIELDS: Record<Operator, [Takes, description: string]> = {
  eq: ['value', 'Equals this. Null matches null.'],
  ne: ['value', 'Differs from this. A null differs from every value.'],
  in: ['values', 'Equals one of these.'],
  notIn: ['values', 'Equals none of these.'],
  isNull: ['flag', 'Whether it is null.'],
  gt: ['value', 'Is above this.'],
  gte: ['value', 'Is this or above.'],
  lt: ['value', 'Is below this.'],
  lte: ['value', 'Is this or below.'],
  contains: ['value', 'Contains this.'],
  containsIgnoreCase: ['text', 'Contains this, in any case.'],
  startsWith: ['text', 'Starts with this.'],
  endsWith: ['text', 'Ends with this.'],
  hasKey: ['text', 'Has this key at its top level.'],
  has: ['text', 'Has this item.'],
  hasAll: ['value', 'Has every one of these items.'],
  hasAny: ['value', 'Has at least one of these items.'],
  isEmpty: ['flag', 'Whether it has no items.'],
};

const BUILT_IN: Record<Exclude<ValueType, 'enum'>, ValueTypes> = {
  text: valueTypes('String', 'text', () => String),
  int: valueTypes('Int', 'int', () => Int),
  bigint: valueTypes('BigInt', 'bigint', () => BigIntScalar),
  float: valueTypes('Float', 'float', () => Float),
  boolean: valueTypes('Boolean', 'boolean', () => Boolean),
  decimal: valueTypes('Decimal', 'decimal', () => DecimalScalar),
  date: valueTypes('Date', 'date', () => DateScalar),
  instant: valueTypes('Instant', 'instant', () => InstantScalar),
  json: valueTypes('JSON', 'json', () => JsonScalar),
  uuid: valueTypes('UUID', 'uuid', () => UuidScalar),
  'text[]': valueTypes('StringList', 'text[]', () => [String]),
};

export const StringFilter = BUILT_IN.text.filter;
export const InstantFilter = BUILT_IN.instant.filter;

const enums = new Map<string, ValueTypes>();

export function valueTypesOf({ type, enumName = '', values = [], name, owner }: ValueField): ValueTypes {
  if (type !== 'enum') return BUILT_IN[type];
  const identity = `${enumName} ${values.join()}`;
  if (!enums.has(identity)) {
    const members = Object.fromEntries(values.map((value) => [value, undefined]));
    const declared = enumType(enumName, `The values of ${owner.name}.${name}.`, members);
    enums.set(
      identity,
      valueTypes(enumName, type, () => declared),
    );
  }
  return enums.get(identity)!;
}

function valueTypes(name: string, type: ValueType, value: TypeThunk): ValueTypes {
  const thunks: Record<Takes, TypeThunk> = {
    value,
    values: () => [value()],
    text: () => String,
    flag: () => Boolean,
  };
  const fields = OPERATORS[type].map((operator) => {
    const [takes, description] = OPERATOR_FIELDS[operator];
    return [operator, optional(thunks[takes], description)] as const;
  });
  const description = `Conditions on a ${name} field. All that are given must hold.`;
  return { value, filter: inputType(`${name}Filter`, description, Object.fromEntries(fields)) };
}
