import type { Json } from '../../model/json';
import type { Checkpoint } from '../chain/check-chain';
import type { Shape } from '../schema/shape';

// An archive is gzipped JSON Lines: a header, an entry for each version, and a trailer.

export const FORMAT = { format: 'annals-archive', formatVersion: 1 };

export interface Header {
  readonly space: string;
  readonly horizon: Checkpoint;
  /** By id. They give the columns' types, and say which of them each digest covers. */
  readonly shapes: Readonly<Record<number, Shape>>;
}

export interface Entry {
  readonly table: string;
  readonly key: string;
  readonly version: number;
  readonly commit: number;
  readonly salt: string;
  readonly digest: string;
  /** Every column that the table had, nulls too. So one that is absent was added later. */
  readonly content: Readonly<Record<string, Json>>;
}

export interface Trailer {
  readonly versions: number;
}
