import type { Viewpoint } from '../time/viewpoint';

/** The base of every entity class. An instance is one version of a record, seen from one viewpoint. */
export abstract class VersionedRecord {
  declare readonly space: string;
  declare readonly key: string;
  declare readonly version: number;
  /** The commit that wrote this version. */
  declare readonly commitNumber: number;
  /** The live id, or a view id when this was read from the past or through a pin. */
  declare readonly id: string;
  /** Where this was read from. Its relations are read from there too. */
  declare readonly viewpoint: Viewpoint;
}

export type EntityClass<T extends VersionedRecord = VersionedRecord> = new () => T;
