import type { Content } from '../../model/content';
import type { Entity } from '../../model/entity';
import { liveId } from '../../model/ids';
import { ALL_TIME, type Period } from '../../time/period';
import { gaps, within, type Timeline } from '../../time/timeline';
import type { RecordRow } from '../rows';

export interface RecordName {
  readonly entity: Entity;
  readonly key: string;
}

/**
 * All that a writer needs to know of a record. Without valid time the timeline is empty or one span over
 * all time, so one set of rules serves both kinds of entity.
 */
export interface RecordState extends RecordName {
  /** Its highest version, which may be a tombstone; 0 if it has none. */
  readonly version: number;
  readonly timeline: Timeline<RecordRow>;
  /** Whether its highest version is an erasure. */
  readonly erased?: boolean;
}

export function idOf({ entity, key }: RecordName): string {
  return liveId(entity, key);
}

/** What is in force over a period, in order, and then null if it has gaps. */
export function contentsOver(timeline: Timeline<RecordRow>, period: Period): (Content | null)[] {
  const contents = within(timeline, period).map(({ value }) => value.content);
  return gaps(timeline, period).length > 0 ? [...contents, null] : contents;
}

/** Words for an error message, or none where the period is all time. */
export function during(period: Period): string {
  if (period.from === ALL_TIME.from && period.to === null) return '';
  return period.to === null ? ` from ${period.from} on` : ` from ${period.from} to ${period.to}`;
}
