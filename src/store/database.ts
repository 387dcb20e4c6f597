import type { Pool } from 'pg';
import { AnnalsError } from '../model/errors';
import type { Limits } from '../model/limits';
import { Connection, timeoutOf } from './connection';
import { isStalePlan } from './database-errors';
import { Transaction } from './transaction';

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

const WRITES = /^\s*(INSERT|UPDATE|DELETE)\b/;

/** A prepared statement is missing or already there, as when a pooler hands out another session. */
const OTHER_SESSION = new Set(['26000', '42P05']);
const POOLER_REMEDY =
  'The database is behind a pooler that does not keep prepared statements. ' +
  'Set ANNALS_PREPARED_STATEMENTS=0 (preparedStatements: false).';

export function isWrite({ text }: Sql): boolean {
  return WRITES.test(text);
}

/**
 * Runs statements on the pool of a TypeORM DataSource. It goes to `pg` directly because TypeORM cannot
 * name a statement, and an unnamed one is parsed and planned on every call.
 *
 * Nothing is set on a session, which a pooler may share. A transaction sets its timeouts in the message
 * that begins it, so they hold even if this process freezes. A lone statement is cancelled from here.
 */
export class Database implements Queryable {
  private readonly names = new Map<string, string>();
  private prefix = newPrefix();

  private readonly begin: string;
  private readonly pipelines: boolean;

  constructor(
    readonly pool: Pool,
    private readonly limits: Limits,
    private readonly prepares = true,
  ) {
    this.pipelines = 'pipeline' in pool.options && pool.options.pipeline === true;
    this.begin = `BEGIN ISOLATION LEVEL READ COMMITTED;
      SET LOCAL statement_timeout = ${timeoutOf(limits, 'statementMs')};
      SET LOCAL idle_in_transaction_session_timeout = ${timeoutOf(limits, 'idleWriterMs')}`;
  }

  async rows<Row extends unknown[]>(sql: Sql): Promise<Row[]> {
    // Only a transaction can insist on durability.
    if (isWrite(sql)) return this.transaction((transaction) => writeAlone<Row>(transaction, sql));
    try {
      return await this.read(sql);
    } catch (error) {
      if (!isStalePlan(error)) throw error;
      return this.read(sql);
    }
  }

  /** Gives `work` a transaction, and rolls back unless `work` commits it. */
  async transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const connection = await Connection.borrow(this.pool, this.limits);
    const transaction = new Transaction((sql) => this.run(connection, sql), this.limits, this.pipelines);
    try {
      await transaction.ahead.rows({ text: this.begin });
      return await work(transaction);
    } finally {
      if (!(await transaction.close())) connection.discard();
      connection.release();
    }
  }

  private async read<Row extends unknown[]>(sql: Sql): Promise<Row[]> {
    const connection = await Connection.borrow(this.pool, this.limits);
    try {
      return (await this.run(connection, sql, connection.cancel.bind(connection))) as Row[];
    } finally {
      connection.release();
    }
  }

  private async run(
    connection: Connection,
    { text, values }: Sql,
    whenLate?: () => void,
  ): Promise<unknown[][]> {
    const query = {
      text,
      values: values as unknown[],
      name: values && this.prepares ? this.nameOf(text) : undefined,
      rowMode: 'array',
    } as const;
    try {
      return await connection.query(query, whenLate);
    } catch (error) {
      // A migration has changed a column's type. New names have every connection prepare afresh.
      if (isStalePlan(error)) {
        this.names.clear();
        this.prefix = newPrefix();
      }
      if (OTHER_SESSION.has((error as { code?: string }).code ?? ''))
        throw new AnnalsError('UNAVAILABLE', POOLER_REMEDY, {}, { cause: error });
      throw error;
    }
  }

  private nameOf(text: string): string | undefined {
    if (!this.names.has(text) && this.names.size < MAX_PREPARED) {
      this.names.set(text, `${this.prefix}${this.names.size}`);
    }
    return this.names.get(text);
  }
}

function newPrefix(): string {
  return `annals_${Math.random().toString(36).slice(2, 10)}_`;
}

async function writeAlone<Row extends unknown[]>(transaction: Transaction, sql: Sql): Promise<Row[]> {
  const rows = await transaction.rows<Row>(sql);
  await transaction.commit();
  return rows;
}
