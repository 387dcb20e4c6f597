import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Instant } from '../../time/instant';
import type { Queryable } from '../database';
import type { Head } from '../rows';
import { instantText } from '../sql/select-list';

const SELECT_HEAD = `SELECT coalesce(s.head, 0)::float8, ${instantText('s.head_at')},
    ${instantText('greatest(clock_timestamp(), s.head_at)')}, encode(s.head_hash, 'hex')
  FROM (SELECT) one LEFT JOIN annals.spaces s ON s.name = $1`;

export async function selectHead(database: Queryable, space: string): Promise<Head> {
  const rows = await database.rows<[number, Instant | null, Instant, string | null]>({
    text: SELECT_HEAD,
    values: [space],
  });
  const [commit, at, now, hash] = rows[0]!;
  return { commit, at, now, hash };
}

/**
 * Learns each space's newest commit from the database. Callers share a look-up, but only one that starts
 * after they asked: an earlier one could miss a write that they have seen acknowledged.
 */
export class Heads {
  private readonly running = new Map<string, Promise<Head>>();
  private readonly queued = new Map<string, Promise<Head>>();

  constructor(private readonly select: (space: string) => Promise<Head>) {}

  get(space: string): Promise<Head> {
    const queued = this.queued.get(space);
    if (queued) return queued;
    const start = (): Promise<Head> => {
      this.queued.delete(space);
      return this.start(space);
    };
    // Waiting for the end of this turn of the event loop lets every request that arrived in it join.
    const next = Promise.allSettled([this.running.get(space)])
      .then(() => nextTurn())
      .then(start);
    this.queued.set(space, next);
    return next;
  }

  private start(space: string): Promise<Head> {
    const lookUp = this.select(space).finally(() => this.running.delete(space));
    this.running.set(space, lookUp);
    return lookUp;
  }
}
