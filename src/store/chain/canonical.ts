import { createHash, hash } from 'node:crypto';
import { canonicalJson, type Json } from '../../model/json';
import type { Instant } from '../../time/instant';

// The canonical form. Stored hashes depend on every byte of it, and the manual specifies it for third parties.

export const SALT_BYTES = 16;

/**
 * A version's content, by column. Nulls are left out and numbers and booleans become text, so that adding a
 * column or widening its type changes no digest.
 */
export function canonicalContent(
  cells: Readonly<Record<string, Json>>,
  jsonColumns: ReadonlySet<string>,
): string {
  const members = Object.keys(cells)
    .sort()
    .filter((column) => cells[column] !== null)
    .map((column) => {
      const value = cells[column]!;
      const exact = typeof value === 'object' || jsonColumns.has(column);
      return `"${column}":${exact ? canonicalJson(value) : JSON.stringify(String(value))}`;
    });
  return `{${members.join(',')}}`;
}

/** The salt keeps an erased version's content from being guessed from its digest. Both are hex. */
export function digestOf(salt: string, content: string): string {
  return hash('sha256', salt + content);
}

export interface CommitHeader {
  readonly space: string;
  readonly number: number;
  readonly at: Instant;
  readonly author: string | null;
  readonly approver: string | null;
  readonly reason: string | null;
  readonly metadata: Json;
  readonly shape: number;
  /** The hash of the commit before; null for the first. */
  readonly previous: string | null;
}

export interface VersionOutline {
  readonly table: string;
  readonly key: string;
  readonly version: number;
  readonly operation: string;
  /** Both null without valid time. */
  readonly from: Instant | null;
  readonly to: Instant | null;
  readonly changed: readonly string[];
  /** Null for a version that never had content. */
  readonly digest: string | null;
}

/** Hashes one line for each version, in order, and then the header, so a commit of any size streams through. */
export class CommitHasher {
  private readonly sha = createHash('sha256');

  add({ table, key, version, operation, from, to, changed, digest }: VersionOutline): void {
    this.sha.update(`${JSON.stringify([table, key, version, operation, from, to, changed, digest])}\n`);
  }

  /** Null members are left out, so that a later format can add one. */
  finish(header: CommitHeader): string {
    const members = Object.entries(header).filter(([, value]) => value !== null);
    return this.sha.update(canonicalJson(Object.fromEntries(members))).digest('hex');
  }
}
