import type { Entity } from '../../model/entity';
import { ALL_TIME, type Period } from '../../time/period';
import { overlay, within, type Timeline } from '../../time/timeline';
import { refuseArchived } from '../archive/archived-error';
import { hasContent, type RecordRow } from '../rows';
import { decodeVersion, selectVersion } from '../sql/select-list';
import { overlapsSql } from '../sql/sources';
import { byAsk } from '../sql/statement';
import type { Reader } from './reader';

export interface TimelineAsk {
  readonly key: string;
  /** The highest version to take into account. */
  readonly version: number;
  /** The timeline is exact within this period, and says nothing sure outside it. */
  readonly period: Period;
}

/** A record's timeline as one of its versions left it. */
export async function timelineAfter(
  reader: Reader,
  entity: Entity,
  ask: TimelineAsk,
): Promise<Timeline<RecordRow>> {
  if (!entity.validTime) {
    const row = await reader.version(entity, ask.key, ask.version);
    return hasContent(row) ? [{ ...ALL_TIME, value: row }] : [];
  }
  const timeline = await reader.load(
    `timeline ${entity.name}`,
    ask,
    ({ key, version, period }) => `${version} ${period.from} ${period.to ?? ''} ${key}`,
    (asks) => selectTimelines(reader, entity, asks),
  );
  // An archived version matters only where no later one has replaced it.
  for (const { value } of within(timeline, ask.period)) refuseArchived(value);
  return timeline.filter(({ value }) => !value.archivedUntil);
}

/** Replays the versions that overlap each period, from the last one that covers all of it. */
async function selectTimelines(
  reader: Reader,
  entity: Entity,
  asks: readonly TimelineAsk[],
): Promise<Timeline<RecordRow>[]> {
  const statement = reader.statement();
  const from = statement.batch(asks, {
    key: ['text', ({ key }) => key],
    version: ['int', ({ version }) => version],
    valid_from: ['timestamptz', ({ period }) => period.from],
    valid_to: ['timestamptz', ({ period }) => period.to],
  });
  const versions = `FROM ${statement.versions(entity)} v
    WHERE v.space = ${statement.space} AND v.key = ask.key AND v.version <= ask.version`;
  const covering = `SELECT v.version ${versions} AND v.valid_from <= ask.valid_from
    AND coalesce(v.valid_to, 'infinity') >= coalesce(ask.valid_to, 'infinity') ORDER BY v.version DESC LIMIT 1`;
  const rows = await reader.database.rows(
    statement.sql(`SELECT ask.n::int, ${selectVersion(entity, 'v')} FROM ${from}, LATERAL (
      SELECT * ${versions} AND v.version >= coalesce((${covering}), 1)
        AND ${overlapsSql('v', 'ask.valid_from', 'ask.valid_to')} OFFSET 0
    ) v ORDER BY ask.n, v.version`),
  );
  return byAsk(asks.length, rows, (row) => decodeVersion(entity, row, 1)).map((replayed) =>
    replayed.reduce<Timeline<RecordRow>>(
      (timeline, row) =>
        overlay(timeline, row.period, row.archivedUntil || hasContent(row) ? (row as RecordRow) : null),
      [],
    ),
  );
}
