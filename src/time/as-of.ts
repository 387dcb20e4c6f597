import { addMicroseconds, parseInstant, type Instant } from './instant';

/** A point in a space's history: an instant, a commit number, or `"tag:<name>"`. */
export type AsOf = string | number | Date;

export type Point =
  | { readonly kind: 'commit'; readonly number: number }
  | { readonly kind: 'instant'; readonly instant: Instant }
  | { readonly kind: 'tag'; readonly name: string };

export function parseAsOf(asOf: unknown): Point {
  const value = asOf instanceof Date ? asOf.toJSON() : asOf;
  if (typeof value === 'number' || (typeof value === 'string' && /^-?\d+$/.test(value))) {
    return { kind: 'commit', number: parseCommitNumber(Number(value)) };
  }
  if (typeof value !== 'string' || !/^(\d|tag:.)/s.test(value)) {
    throw new RangeError(
      'Expected an instant such as "2025-03-01T09:30:00Z", a commit number or "tag:<name>".',
    );
  }
  if (value.startsWith('tag:')) return { kind: 'tag', name: value.slice('tag:'.length) };
  return { kind: 'instant', instant: parseInclusiveInstant(value) };
}

/**
 * Reads an inclusive upper bound. Exactly three fractional digits cover their whole millisecond, so that
 * a commit's time still finds the commit after a trip through a JavaScript `Date`.
 */
function parseInclusiveInstant(text: string): Instant {
  const instant = parseInstant(text);
  return /\.\d{3}(?!\d)/.test(text) ? addMicroseconds(instant, 999) : instant;
}

export function parseCommitNumber(value: unknown): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
  throw new RangeError('Expected a commit number: a whole number from 0 to 2^53 - 1.');
}
