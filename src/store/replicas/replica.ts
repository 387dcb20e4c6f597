import type { Pool } from 'pg';
import type { Limits } from '../../model/limits';
import type { Position } from '../cache/space-cache';
import { Database, type Sql } from '../database';

/** The longest that anyone waits for a replica. */
const WAIT_MS = 500;
const RECHECK_MS = 1000;

/** The hash tells this history from another that reuses its numbers, as after a failover. */
const HOLDS = `SELECT FROM annals.commits WHERE space = $1 AND number = $2 AND hash = decode($3, 'hex')`;
const BYTES_BEHIND = 'SELECT greatest($1::pg_lsn - pg_last_wal_replay_lsn(), 0)::float8';

/** One streaming replica. It never fails: it gives no answer, and rests until it responds again. */
export class Replica {
  /** Counts connections. A new one may reach a restarted server, which can be behind where it was. */
  generation = 0;
  answered = 0;
  private readonly database: Database;
  private recheck: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    readonly pool: Pool,
    limits: Limits,
    prepares: boolean,
  ) {
    const statementMs = Math.min(limits.statementMs, WAIT_MS);
    this.database = new Database(pool, { ...limits, statementMs }, prepares);
    pool.on('connect', () => this.generation++);
    pool.on('error', () => {
      this.rest();
    });
  }

  get available(): boolean {
    return !this.recheck && !this.closed;
  }

  async holds(space: string, { commit, hash }: Position): Promise<boolean> {
    return (await this.rows({ text: HOLDS, values: [space, commit, hash] }))?.length === 1;
  }

  /** How much of the primary's log, up to a place in it, is still to be replayed. */
  async bytesBehind(lsn: string): Promise<number | undefined> {
    if (!this.available) return undefined;
    return (await this.rows<[number]>({ text: BYTES_BEHIND, values: [lsn] }))?.[0]?.[0];
  }

  async rows<Row extends unknown[]>(sql: Sql): Promise<Row[] | undefined> {
    const rows = await briefly(this.database.rows<Row>(sql));
    if (!rows) this.rest();
    return rows;
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    clearTimeout(this.recheck);
    await briefly(this.pool.end());
  }

  /** The checks run in the background, so that only the first requests pay for an outage. */
  private rest(): void {
    if (!this.available) return;
    const check = async (): Promise<void> => {
      if (await briefly(this.database.rows({ text: 'SELECT' }))) this.recheck = undefined;
      else if (!this.closed) this.recheck?.refresh();
    };
    this.recheck = setTimeout(() => void check(), RECHECK_MS).unref();
  }
}

/** The result, or nothing if it fails or is late. A fault in the statement itself recurs on the primary. */
function briefly<T>(work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, WAIT_MS, undefined);
    void work
      .catch(() => undefined)
      .then((result) => {
        clearTimeout(timer);
        resolve(result);
      });
  });
}
