import { parseDate, parseInstant, type Instant } from '../time/instant';
import { parseDecimal, type DecimalBounds } from './decimal';
import { parseFiniteNumber, parseJson, type Json } from './json';
import { suggest } from './suggest';
import { parseText } from './text';

export interface ValueBounds extends DecimalBounds {
  readonly values?: readonly string[];
}

interface ValueTypeRules {
  /** The PostgreSQL column type. */
  readonly sql: string;
  /** Checks a value and gives its one spelling, which the API, the library and digests all share. */
  readonly parse: (value: unknown, bounds: ValueBounds) => Json;
}

export const VALUE_TYPES = {
  text: { sql: 'text', parse: parseText },
  int: { sql: 'integer', parse: parseInt32 },
  bigint: { sql: 'bigint', parse: parseInt64 },
  float: { sql: 'double precision', parse: parseFiniteNumber },
  boolean: { sql: 'boolean', parse: parseBoolean },
  decimal: { sql: 'numeric', parse: parseDecimal },
  date: { sql: 'date', parse: (value) => parseDate(parseText(value)) },
  instant: { sql: 'timestamptz', parse: parseInstantValue },
  enum: { sql: 'text', parse: parseEnum },
  json: { sql: 'jsonb', parse: (value) => parseJson(value) },
  uuid: { sql: 'uuid', parse: parseUuid },
  'text[]': { sql: 'text[]', parse: parseTextList },
} as const satisfies Record<string, ValueTypeRules>;

export type ValueType = keyof typeof VALUE_TYPES;

export function isValueType(name: unknown): name is ValueType {
  return typeof name === 'string' && Object.hasOwn(VALUE_TYPES, name);
}

export function parseValue(type: ValueType, value: unknown, bounds: ValueBounds = {}): Json {
  return VALUE_TYPES[type].parse(value, bounds);
}

export function parseInstantValue(value: unknown): Instant {
  return parseInstant(value instanceof Date ? value.toISOString() : typeof value === 'string' ? value : '');
}

export function parseBoolean(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw new RangeError('Expected true or false.');
}

export function parseInt32(value: unknown): number {
  if (typeof value === 'number' && (value | 0) === value) return value | 0;
  throw new RangeError('Expected a whole number from -2147483648 to 2147483647.');
}

function parseInt64(value: unknown): string {
  const exact =
    typeof value === 'bigint' ||
    Number.isSafeInteger(value) ||
    (typeof value === 'string' && /^[+-]?\d{1,40}$/.test(value));
  const number = exact ? BigInt(value as bigint | number | string) : undefined;
  if (number !== undefined && BigInt.asIntN(64, number) === number) return String(number);
  throw new RangeError('Expected a 64-bit whole number. Send one beyond 2^53 as a string.');
}

function parseEnum(value: unknown, { values = [] }: ValueBounds): string {
  const name = parseText(value);
  if (values.includes(name)) return name;
  throw new RangeError(`There is no such value. ${suggest(name, values)}`);
}

function parseUuid(value: unknown): string {
  if (typeof value === 'string' && /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value)) {
    return value.toLowerCase();
  }
  throw new RangeError('Expected a UUID such as "123e4567-e89b-12d3-a456-426614174000".');
}

function parseTextList(value: unknown): string[] {
  if (Array.isArray(value)) return Array.from(value, parseText);
  throw new RangeError('Expected a list of text.');
}
