import { badInput, parsing } from '../model/errors';
import { parseInstantValue } from '../model/value-types';
import type { VersionedRecord } from '../model/versioned-record';
import type { Reader, TimeOptions } from '../store/read/reader';
import { countHistory } from '../store/read/select-history';
import { timelineAfter } from '../store/read/select-timelines';
import { Window, type PageOptions } from '../store/read/window';
import type { SortKey } from '../store/sql/order';
import type { RecordName } from '../store/write/record-state';
import { EARLIEST } from '../time/instant';
import { ALL_TIME, overlaps, type Period } from '../time/period';
import { fixedAxes, withValidAt } from '../time/viewpoint';
import { viewpointOfWalk } from './history';
import { toPage, type Page } from './page';
import { auditRead } from './read-audit';
import { toRecord } from './records';

export interface TimelineOptions extends PageOptions, Pick<TimeOptions, 'asOf'> {
  /** Lists only the spans that overlap `[from, to)`. They keep their own bounds. */
  readonly from?: string | Date | null;
  readonly to?: string | Date | null;
}

/** A period over which one version is in force. The record is seen from its start. */
export interface RecordSpan<T> {
  readonly valid: Period;
  readonly record: T;
}

const BY_START: readonly SortKey[] = [
  { name: 'from', column: 'valid_from', type: 'instant', nullable: false, descending: false },
];

export async function readTimeline(
  reader: Reader,
  { entity, key }: RecordName,
  options: TimelineOptions,
): Promise<Page<RecordSpan<VersionedRecord>>> {
  if (!entity.validTime) throw badInput(`${entity.name} has no valid time. Read its history instead.`);
  const period = parsePeriod(options);
  const window = new Window(
    reader.limits,
    `${reader.space} timeline ${entity.table} ${key}`,
    BY_START,
    options,
  );
  const viewpoint = await viewpointOfWalk(reader, window, options);
  const version = await countHistory(reader, { entity, key, upTo: viewpoint.commit });
  const spans = (await timelineAfter(reader, entity, { key, version, period: ALL_TIME })).filter((span) =>
    overlaps(span, period),
  );

  const [after, before] = [window.after?.[0], window.before?.[0]] as (string | undefined)[];
  const inside = spans.filter(({ from }) => (!after || from > after) && (!before || from < before));
  const slice = window.slice(window.backward ? inside.reverse() : inside);
  if (entity.auditReads) {
    await Promise.all(
      slice.rows.map(async ({ from, value }) =>
        auditRead(reader, entity, [value], withValidAt(viewpoint, from)),
      ),
    );
  }
  return toPage(slice, {
    node: ({ from, to, value }) => ({
      valid: { from, to },
      record: toRecord(reader, entity, value, withValidAt(viewpoint, from)),
    }),
    cursor: ({ from }) => window.cursor([from], fixedAxes(viewpoint)),
    count: () => Promise.resolve(spans.length),
  });
}

function parsePeriod(options: TimelineOptions): Period {
  const from = parsing('from', () => parseInstantValue(options.from ?? EARLIEST));
  const to = options.to == null ? null : parsing('to', () => parseInstantValue(options.to));
  if (to !== null && to <= from) throw badInput('The period is empty. Pass a "to" that is after "from".');
  return { from, to };
}
