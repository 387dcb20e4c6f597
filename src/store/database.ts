import type { Pool, PoolClient, QueryArrayConfig } from 'pg';
import { translateDatabaseError } from './database-errors';

export interface Sql {
  readonly text: string;
  readonly values?: readonly unknown[];
}

export interface Queryable {
  /** Runs one statement. Rows are arrays, in the order of the select list. */
  rows<Row extends unknown[] = unknown[]>(sql: Sql): Promise<Row[]>;
}

/** Filters make the set of statements open-ended, and a connection keeps each prepared one for life. */
const MAX_PREPARED = 300;

/**
 * Runs statements on the pool of a TypeORM DataSource. It goes to `pg` directly because TypeORM cannot
 * name a statement, and an unnamed one is parsed and planned on every call.
 */
export class Database implements Queryable {
  private readonly names = new Map<string, string>();
  private readonly prefix = `annals_${Math.random().toString(36).slice(2, 10)}_`;

  constructor(private readonly pool: Pool) {}

  rows<Row extends unknown[]>(sql: Sql): Promise<Row[]> {
    return this.run(this.pool, sql);
  }

  /** Gives `work` a transaction, and rolls back unless `work` commits it. */
  async transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const client = await this.pool.connect().catch((error: unknown) => {
      throw translateDatabaseError(error);
    });
    // A connection that dies between statements emits an event, and the next statement reports it.
    const ignore = (): void => undefined;
    client.on('error', ignore);
    const transaction = new Transaction((sql) => this.run(client, sql));
    try {
      await transaction.rows({ text: 'BEGIN ISOLATION LEVEL READ COMMITTED' });
      return await work(transaction);
    } finally {
      const reusable = await transaction.close();
      client.release(!reusable);
      if (reusable) client.off('error', ignore);
    }
  }

  private async run<Row extends unknown[]>(client: Pool | PoolClient, { text, values }: Sql): Promise<Row[]> {
    const query: QueryArrayConfig = { text, rowMode: 'array' };
    if (values) Object.assign(query, { values, name: this.nameOf(text) });
    try {
      return (await client.query<Row>(query)).rows;
    } catch (error) {
      throw translateDatabaseError(error);
    }
  }

  private nameOf(text: string): string | undefined {
    if (!this.names.has(text) && this.names.size < MAX_PREPARED) {
      this.names.set(text, `${this.prefix}${this.names.size}`);
    }
    return this.names.get(text);
  }
}

export class Transaction implements Queryable {
  /** Whether a statement has failed, after which PostgreSQL refuses the rest. */
  broken = false;
  private committed = false;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly run: (sql: Sql) => Promise<unknown[][]>) {}

  rows<Row extends unknown[]>(sql: Sql): Promise<Row[]> {
    const result = this.last.then(() => this.run(sql));
    this.last = result.catch(() => (this.broken = true));
    return result as Promise<Row[]>;
  }

  async commit(): Promise<void> {
    await this.rows({ text: 'COMMIT' });
    // PostgreSQL answers COMMIT on a failed transaction by rolling back, with no error.
    if (this.broken) throw new Error('The transaction failed before its commit.');
    this.committed = true;
  }

  /** Ends the transaction, and says whether its connection is fit for another. */
  async close(): Promise<boolean> {
    if (this.committed) return true;
    return this.rows({ text: 'ROLLBACK' }).then(
      () => true,
      () => false,
    );
  }
}
