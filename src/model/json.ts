import canonicalize from 'canonicalize';
import { HIGHEST, limitExceeded, type Limits } from './limits';
import { parseText } from './text';

export type Json = string | number | boolean | null | Json[] | { [name: string]: Json };

/** Returns a private copy, so that a caller who changes their object later cannot change a write. */
export function parseJson(value: unknown, depth = 0): Json {
  if (depth > HIGHEST.jsonDepth)
    throw new RangeError(`JSON can nest at most ${HIGHEST.jsonDepth} levels deep.`);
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

/** For new input only: what is stored stays readable and restorable when the limit is lowered. */
export function checkJsonDepth(limits: Limits, subject: string, value: unknown): void {
  if (nestsDeeper(value, limits.jsonDepth)) throw limitExceeded(limits, 'jsonDepth', `Flatten ${subject}.`);
}

/** Looks no further down than `levels`, so it is safe on any value. */
export function nestsDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => nestsDeeper(item, levels - 1));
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
