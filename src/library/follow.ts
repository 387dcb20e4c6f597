import { parsing } from '../model/errors';
import { isUnavailable } from '../store/database-errors';
import { pauseBeforeRetry } from '../store/feed/pause';
import { assertCommitted } from '../store/read/resolve-as-of';
import { selectLog } from '../store/read/select-commits';
import { countHistory, selectHistory } from '../store/read/select-history';
import { numberedBy, Window } from '../store/read/window';
import type { Head } from '../store/rows';
import { parseLogFilter } from '../store/sql/log-filter';
import { parseCommitNumber } from '../time/as-of';
import type { Binding } from './binding';
import type { HistoryWhere } from './entity-types';
import { Commit, Revision } from './revisions';
import { stoppable } from './stoppable';

export interface WatchOptions {
  /** Starts after this commit. By default, after the newest when the iteration begins. */
  readonly since?: number | null;
  /** Ends the iteration, without an error. */
  readonly signal?: AbortSignal;
}

export interface FollowOptions extends WatchOptions {
  readonly where?: HistoryWhere | null;
}

/**
 * Gives the events after `since` and up to `head`, reading a page at a time. It remembers the last that it
 * gave, so that it can be run again after a failure.
 */
type CatchUp<Event> = (since: number, head: Head) => AsyncGenerator<Event, void>;

export function followLog(binding: Binding, options: FollowOptions): AsyncGenerator<Commit, void> {
  let last = 0;
  return tail(binding, options, async function* (since, head) {
    const filter = parseLogFilter(binding.model, options.where);
    const window = new Window(binding.store.limits, 'follow', numberedBy('number'), {});
    for (let more = true; more;) {
      const query = { since: Math.max(since, last), upTo: head.commit, filter };
      const page = window.slice(await selectLog(binding.readerAt(head), query, window));
      for (const row of page.rows) {
        const reader = binding.readerAt(head);
        reader.rememberCommits([row]);
        last = row.number;
        yield new Commit({ reader, upTo: head.commit }, row);
      }
      more = page.hasNextPage;
    }
  });
}

export function watchRecord(
  binding: Binding,
  id: string,
  options: WatchOptions,
): AsyncGenerator<Revision, void> {
  const windowAfter = (after?: string): Window =>
    new Window(binding.store.limits, 'watch', numberedBy('version'), { after });
  let last: number | undefined;
  return tail(binding, options, async function* (since, head) {
    const { entity, key } = binding.byId(id);
    last ??= await countHistory(binding.readerAt(head), { entity, key, upTo: since });
    for (let more = true; more;) {
      const window = windowAfter(windowAfter().cursor([last], {}));
      const query = { entity, key, upTo: head.commit };
      const page = window.slice(await selectHistory(binding.readerAt(head), query, window));
      for (const { version } of page.rows) {
        // The page may have waited for its consumer, and the record been erased meanwhile.
        const reader = binding.readerAt(head);
        const row = await reader.version(entity, key, version);
        last = version;
        if (row && row.commit > since) yield new Revision({ reader, upTo: head.commit }, row);
      }
      more = page.hasNextPage;
    }
  });
}

/** Catches up, waits for the space to move, and does so again. Replay and live delivery are this one loop. */
function tail<Event>(
  binding: Binding,
  options: WatchOptions,
  catchUp: CatchUp<Event>,
): AsyncGenerator<Event, void> {
  const { feed } = binding.store;
  return stoppable([options.signal, feed.closed], async function* (signal) {
    let since = options.since == null ? null : parsing('since', () => parseCommitNumber(options.since));
    const watch = feed.watch(binding.space, signal);
    while (!signal.aborted) {
      try {
        const head = await binding.readerAt().head();
        since ??= head.commit;
        assertCommitted(since, head);
        yield* catchUp(since, head);
        since = head.commit;
        await watch.past(since, signal);
      } catch (error) {
        if (!isUnavailable(error)) throw error;
        await pauseBeforeRetry(signal);
      }
    }
  });
}
