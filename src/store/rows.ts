import type { Content } from '../model/content';
import type { Entity, Field } from '../model/entity';
import type { Json } from '../model/json';
import type { Instant } from '../time/instant';
import type { Period } from '../time/period';

export type Operation = 'CREATE' | 'UPDATE' | 'DELETE' | 'ERASE';

/** A version that has content: what a record is at some viewpoint. */
export interface RecordRow {
  readonly key: string;
  readonly version: number;
  readonly commit: number;
  readonly content: Content;
  /** The horizon, if the version is archived. Reading `content` then throws ARCHIVED. */
  readonly archivedUntil?: number;
}

/** Any version, tombstones included. */
export interface VersionRow extends Omit<RecordRow, 'content'> {
  readonly entity: Entity;
  /** Its place in its commit, from 1. */
  readonly ordinal: number;
  readonly operation: Operation;
  /** All time, for an entity without valid time. */
  readonly period: Period;
  readonly changed: readonly Field[];
  readonly content: Content | null;
}

export interface CommitRow {
  readonly number: number;
  readonly at: Instant;
  readonly author: string | null;
  readonly approver: string | null;
  readonly reason: string | null;
  readonly metadata: Json;
  readonly hash: string;
}

/** A space's newest commit, and the database's time, which is never before it. */
export interface Head {
  readonly commit: number;
  readonly at: Instant | null;
  readonly now: Instant;
  readonly hash: string | null;
}

export function hasContent(row: VersionRow | null): row is VersionRow & RecordRow {
  return row !== null && row.content !== null;
}
