import type { Entity } from '../model/entity';
import { AnnalsError, badInput } from '../model/errors';
import type { Json } from '../model/json';
import { checkFilter } from '../store/read/check-filter';
import type { Reader, TimeOptions } from '../store/read/reader';
import { pageSize } from '../store/read/window';
import { parseGroupBy } from '../store/reports/grouping';
import { measuresOf, STATISTICS, type Measure, type Statistic } from '../store/reports/measures';
import { recordedViewpoints } from '../store/reports/recorded-viewpoints';
import { selectGroups, type GroupRow } from '../store/reports/select-groups';
import { stepsOf, type TimeRange } from '../store/reports/steps';
import type { Instant } from '../time/instant';
import { withValidAt, type Viewpoint } from '../time/viewpoint';
import type { Extremes, GroupPath, Totals, Where } from './entity-types';
import { auditRead } from './read-audit';

export interface AggregateOptions<T> extends TimeOptions {
  readonly where?: Where<T> | null;
  /** Paths such as `'status'` or `'site.country.name'`. Without any, there is one group of all. */
  readonly groupBy?: readonly GroupPath<T>[] | null;
  /** The most groups to accept. More is an error, so that a report is never partial. */
  readonly first?: number | null;
}

export interface SeriesOptions<T> extends AggregateOptions<T>, TimeRange {
  /** Whether each step is an `asOf` or a `validAt`. */
  readonly axis: 'RECORDED' | 'VALID';
}

/** The figures of the records that share their `groupBy` values. */
export interface Group<T> {
  /** The value at each path of `groupBy`. */
  readonly keys: Readonly<Record<string, Json>>;
  readonly count: number;
  readonly sum: Totals<T>;
  readonly avg: Totals<T>;
  readonly min: Extremes<T>;
  readonly max: Extremes<T>;
}

export interface SeriesStep<T> {
  readonly at: Instant;
  /** The commit that the step was read at; 0 before the first. */
  readonly commitNumber: number;
  readonly groups: Group<T>[];
}

export async function readAggregate<T>(
  reader: Reader,
  entity: Entity,
  options: AggregateOptions<T>,
): Promise<Group<T>[]> {
  const [groups] = await readGroups(reader, entity, options, [await reader.viewpoint(options)]);
  return groups!;
}

export async function readSeries<T>(
  reader: Reader,
  entity: Entity,
  options: SeriesOptions<T>,
): Promise<SeriesStep<T>[]> {
  const instants = stepsOf(reader.limits, options);
  const viewpoints = await viewpointsAlong(reader, options.axis, instants, options);
  const groups = await readGroups(reader, entity, options, viewpoints);
  return instants.map((at, index) => ({
    at,
    commitNumber: viewpoints[index]!.commit,
    groups: groups[index]!,
  }));
}

async function viewpointsAlong(
  reader: Reader,
  axis: string,
  instants: readonly Instant[],
  { asOf, validAt }: TimeOptions,
): Promise<Viewpoint[]> {
  if (axis === 'VALID') {
    if (validAt != null) throw badInput('On the VALID axis, each step is the validAt. Leave validAt out.');
    const viewpoint = await reader.viewpoint({ asOf });
    return instants.map((instant) => withValidAt(viewpoint, instant));
  }
  if (axis !== 'RECORDED') throw badInput('axis: expected RECORDED or VALID.');
  if (asOf != null) throw badInput('On the RECORDED axis, each step is the asOf. Leave asOf out.');
  const fixed = validAt == null ? undefined : (await reader.viewpoint({ validAt })).validAt;
  return (await recordedViewpoints(reader, instants)).map((viewpoint) => withValidAt(viewpoint, fixed));
}

async function readGroups<T>(
  reader: Reader,
  entity: Entity,
  { where, groupBy, first }: AggregateOptions<T>,
  viewpoints: readonly Viewpoint[],
): Promise<Group<T>[][]> {
  checkFilter(reader.limits, entity, where);
  if (first != null && !(Number.isInteger(first) && first > 0)) throw badInput('first: expected 1 or more.');
  const most = pageSize(reader.limits, first);
  const groupings = parseGroupBy(reader, entity, groupBy);
  const all = STATISTICS.flatMap((statistic) => measuresOf(entity, statistic));
  const measures = all.filter(({ field }) => reader.access.sees(field));

  const steps = await selectGroups(
    reader,
    { entity, where, groupings, measures, limit: most + 1 },
    viewpoints,
  );
  if (steps.some((rows) => rows.length > most)) {
    const remedy = `Raise first, up to ${reader.limits.pageSize}, or narrow where or groupBy.`;
    throw new AnnalsError('LIMIT_EXCEEDED', `There are more than ${most} groups. ${remedy}`, {
      limit: 'first',
    });
  }
  const read = new Set([entity, ...groupings.flatMap(({ through }) => through.map(({ target }) => target))]);
  await Promise.all(
    [...read].flatMap((each) =>
      viewpoints.map(async (viewpoint) => auditRead(reader, each, null, viewpoint)),
    ),
  );
  return steps.map((rows) => rows.map((row) => toGroup<T>(reader, all, row)));
}

function toGroup<T>(
  { access }: Reader,
  measures: readonly Measure[],
  { keys, count, figures }: GroupRow,
): Group<T> {
  const statistics: Record<Statistic, object> = { sum: {}, avg: {}, min: {}, max: {} };
  for (const measure of measures) {
    const { statistic, field } = measure;
    // As on a record, null would pass for "has no value", so reading a restricted figure is an error.
    const property = figures.has(measure)
      ? { enumerable: true, value: figures.get(measure) }
      : { get: access.requireField.bind(access, field) };
    Object.defineProperty(statistics[statistic], field.name, property);
  }
  return { keys, count, ...statistics };
}
