import { parsing } from '../model/errors';
import type { Reader, TimeOptions } from '../store/read/reader';
import { assertCommitted } from '../store/read/resolve-as-of';
import { countLog, selectLog } from '../store/read/select-commits';
import { countHistory, selectHistory } from '../store/read/select-history';
import { numberedBy, Window } from '../store/read/window';
import { parseLogFilter } from '../store/sql/log-filter';
import type { RecordName } from '../store/write/record-state';
import { parseCommitNumber } from '../time/as-of';
import { fixedAxes, type Viewpoint } from '../time/viewpoint';
import { toPage, type Page } from './page';
import { Commit, horizonOf, Revision, type RevisionOptions } from './revisions';

export interface HistoryOptions extends RevisionOptions, Pick<TimeOptions, 'asOf'> {}

export interface LogOptions extends HistoryOptions {
  /** Lists only the commits after this one. */
  readonly since?: number | null;
}

export async function readHistory(
  reader: Reader,
  { entity, key }: RecordName,
  options: HistoryOptions,
): Promise<Page<Revision>> {
  const window = new Window(
    reader.limits,
    `${reader.space} history ${entity.table} ${key}`,
    numberedBy('version'),
    options,
  );
  const viewpoint = await viewpointOfWalk(reader, window, options);
  const horizon = horizonOf(reader, viewpoint);
  const query = {
    entity,
    key,
    upTo: viewpoint.commit,
    filter: parseLogFilter(reader.model, options.where, entity),
  };
  return toPage(window.slice(await selectHistory(reader, query, window)), {
    node: (row) => new Revision(horizon, row),
    cursor: (row) => window.cursor([row.version], fixedAxes(viewpoint)),
    count: () => countHistory(reader, query),
  });
}

export async function readLog(reader: Reader, options: LogOptions): Promise<Page<Commit>> {
  const since = parsing('since', () => parseCommitNumber(options.since ?? 0));
  assertCommitted(since, await reader.head());
  const window = new Window(reader.limits, `${reader.space} commits`, numberedBy('number'), options);
  const viewpoint = await viewpointOfWalk(reader, window, options);
  const horizon = horizonOf(reader, viewpoint);
  const query = { since, upTo: viewpoint.commit, filter: parseLogFilter(reader.model, options.where) };
  const rows = await selectLog(reader, query, window);
  reader.rememberCommits(rows);
  return toPage(window.slice(rows), {
    node: (row) => new Commit(horizon, row),
    cursor: (row) => window.cursor([row.number], fixedAxes(viewpoint)),
    count: () => countLog(reader, query),
  });
}

/** A cursor's viewpoint wins over `asOf`. */
export function viewpointOfWalk(
  reader: Reader,
  { carried }: Window,
  { asOf }: TimeOptions,
): Promise<Viewpoint> {
  return carried.commit === undefined ? reader.viewpoint({ asOf }) : reader.viewpointOf(carried);
}
