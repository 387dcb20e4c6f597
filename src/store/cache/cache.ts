import { LRUCache } from 'lru-cache';
import type { CommitRow, RecordRow } from '../rows';

/** A version, and the commits over which it is known to be the record. */
export interface Known extends RecordRow {
  /** It is the record from its own commit up to this one. Below its own, it is known only by number. */
  until: number;
  /** Whether it is also the record from there up to the newest commit that its space's cache has seen. */
  open: boolean;
}

export type Entry = CommitRow | Known[];

/** Roughly what V8 spends on an object, and on each property, beside the text that they hold. */
const OBJECT_BYTES = 40;
const PROPERTY_BYTES = 16;

/** The one budget that the caches of all spaces share. */
export class Cache {
  hits = 0;
  misses = 0;
  readonly entries: LRUCache<string, Entry>;

  constructor(bytes: number) {
    this.entries = new LRUCache({
      maxSize: bytes,
      sizeCalculation: (entry, name) => name.length + sizeOf(entry),
    });
  }

  counted<Row>(row: Row | undefined): Row | undefined {
    if (row) this.hits++;
    return row;
  }
}

function sizeOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 0;
  let bytes = OBJECT_BYTES;
  for (const name in value)
    bytes += PROPERTY_BYTES + name.length + sizeOf((value as Record<string, unknown>)[name]);
  return bytes;
}
