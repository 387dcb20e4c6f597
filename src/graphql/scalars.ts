import { GraphQLError, GraphQLScalarType, Kind, valueFromASTUntyped, type ValueNode } from 'graphql';
import { parseValue, type ValueType } from '../model/value-types';
import { parseAsOf, parseCommitNumber } from '../time/as-of';

export const InstantScalar = valueScalar(
  'Instant',
  'instant',
  'A point in time: RFC 3339 with an offset. Returned in UTC with six fractional digits.',
);
export const DateScalar = valueScalar('Date', 'date', 'A calendar date, as YYYY-MM-DD.');
export const UuidScalar = valueScalar('UUID', 'uuid', 'A UUID. Returned in lower case.');
export const JsonScalar = valueScalar('JSON', 'json', 'Any JSON value. Its numbers are doubles.');
export const DecimalScalar = valueScalar('Decimal', 'decimal', 'An exact decimal. Returned as a string.');
export const BigIntScalar = valueScalar('BigInt', 'bigint', 'A 64-bit whole number. Returned as a string.');

export const CommitNumberScalar = scalar(
  'CommitNumber',
  'The number of a commit in its space: a JSON integer up to 2^53 - 1.',
  parseCommitNumber,
);

export const AsOfScalar = scalar(
  'AsOf',
  'A point in history, inclusive: an Instant, a commit number, or "tag:<name>".',
  (value) => {
    parseAsOf(value);
    return value;
  },
);

function valueScalar(name: string, type: ValueType, description: string): GraphQLScalarType {
  return scalar(
    name,
    description,
    (value) => parseValue(type, value),
    type === 'decimal' || type === 'bigint',
  );
}

/** With `exact`, a number literal is read as it was typed, never through a double. */
function scalar(
  name: string,
  description: string,
  parse: (value: unknown) => unknown,
  exact = false,
): GraphQLScalarType {
  const check = (value: unknown, nodes?: ValueNode): unknown => {
    try {
      return parse(value);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new GraphQLError(`${name}: ${error.message}`, { nodes, extensions: { code: 'BAD_USER_INPUT' } });
    }
  };
  return new GraphQLScalarType({
    name,
    description,
    // Stored values are already spelled for the API. A computed field may return a Date or a bigint.
    serialize: (value) => (value instanceof Date || typeof value === 'bigint' ? parse(value) : value),
    parseValue: (value) => check(value),
    parseLiteral: (node, variables) => {
      const isNumber = node.kind === Kind.INT || node.kind === Kind.FLOAT;
      return check(exact && isNumber ? node.value : valueFromASTUntyped(node, variables), node);
    },
  });
}
