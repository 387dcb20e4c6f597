import type { Limits } from '../model/limits';
import { timeoutOf } from './connection';
import type { Queryable, Sql } from './database';
import { idleTooLong } from './database-errors';

/** Has a transaction's COMMIT wait for the disk. A stricter setting, such as `remote_apply`, stays. */
export const BE_DURABLE = `SELECT set_config('synchronous_commit', 'on', true)
  WHERE current_setting('synchronous_commit') = 'off'`;

export class Transaction implements Queryable {
  /** Whether a statement has failed, after which PostgreSQL refuses the rest. */
  broken = false;
  private committed = false;
  private closed = false;
  private running = 0;
  private firstFailure: unknown;
  private last: Promise<unknown> = Promise.resolve();
  private abandon: ((error: Error) => void) | undefined;
  private readonly idleTimer: NodeJS.Timeout;

  constructor(
    private readonly run: (sql: Sql) => Promise<unknown[][]>,
    limits: Limits,
    /** Whether the connection takes a statement before it has answered the last. */
    private readonly pipelines: boolean,
  ) {
    const expire = (): void => {
      if (this.running === 0) this.abandon?.(idleTooLong(limits));
    };
    this.idleTimer = setTimeout(expire, timeoutOf(limits, 'idleWriterMs'));
  }

  rows<Row extends unknown[]>(sql: Sql): Promise<Row[]> {
    // Abandoned work may wake up when the connection already serves another.
    if (this.closed) return Promise.reject(new Error('The transaction has ended.'));
    const result = this.pipelines ? this.runTimed(sql) : this.last.then(() => this.runTimed(sql));
    const reported = result.catch((error: unknown) => {
      this.broken = true;
      throw (this.firstFailure ??= error);
    });
    this.last = reported.catch(() => undefined);
    return reported as Promise<Row[]>;
  }

  /**
   * Sends statements without waiting for their answers, which saves a round trip each. If one fails, so do all
   * that follow it in the transaction, and they report its error.
   */
  readonly ahead: Queryable = {
    rows: (sql) => {
      this.rows(sql).catch(() => undefined);
      return Promise.resolve([]);
    },
  };

  /** Waits for work that may never end, such as a model's own code, until no statement has run for idleWriterMs. */
  unlessIdle<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      work.then(resolve, reject);
    });
  }

  async commit(): Promise<void> {
    // On a failed transaction the first statement throws, where COMMIT alone would quietly roll back.
    await this.rows({ text: `${BE_DURABLE}; COMMIT` });
    this.committed = true;
  }

  /** Ends the transaction, and says whether its connection is fit for another. */
  async close(): Promise<boolean> {
    const ending = this.committed ? Promise.resolve() : this.rows({ text: 'ROLLBACK' });
    this.closed = true;
    clearTimeout(this.idleTimer);
    return ending.then(
      () => true,
      () => false,
    );
  }

  private async runTimed(sql: Sql): Promise<unknown[][]> {
    this.running++;
    try {
      return await this.run(sql);
    } finally {
      this.running--;
      if (!this.closed) this.idleTimer.refresh();
    }
  }
}
