import canonicalize from 'canonicalize';
import { parseText } from './text';

export type Json = string | number | boolean | null | Json[] | { [name: string]: Json };

/** Keeps the recursion here and in PostgreSQL far from the end of the stack. */
const MAX_DEPTH = 256;

/** Returns a private copy, so that a caller who changes their object later cannot change a write. */
export function parseJson(value: unknown, depth = 0): Json {
  if (depth > MAX_DEPTH) throw new RangeError(`JSON can nest at most ${MAX_DEPTH} levels deep.`);
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value === 'string') return parseText(value);
  if (typeof value === 'number') return parseFiniteNumber(value);
  if (Array.isArray(value)) return Array.from(value, (item) => parseJson(item ?? null, depth + 1));
  if (!isPlainObject(value)) {
    throw new RangeError('Expected JSON: objects, arrays, text, numbers, booleans and null.');
  }
  return Object.fromEntries(
    Object.entries(value)
      .filter(([, item]) => item !== undefined)
      .map(([name, item]) => [parseText(name), parseJson(item, depth + 1)]),
  );
}

export function parseFiniteNumber(value: unknown): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) {
    throw new RangeError('Expected a finite number, within ±1.8e308.');
  }
  return value === 0 ? 0 : value;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** RFC 8785: one spelling for equal JSON, whatever the order of its keys. */
export function canonicalJson(value: unknown): string {
  return canonicalize(value)!;
}
