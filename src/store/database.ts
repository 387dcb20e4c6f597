import type { Pool } from 'pg';
import { AnnalsError } from '../model/errors';
import type { Limits } from '../model/limits';
import { Connection, timeoutOf } from './connection';
import { isPastLimit, isStalePlan } from './database-errors';
import { ReadBatches, type Pace } from './read-batches';
import { Transaction } from './transaction';

export interface Sql {
  readonly text: string;
  readonly values?: readonly unknown[];
}

export interface Queryable {
  /** Runs one statement. Rows are arrays, in the order of the select list. */
  rows<Row extends unknown[] = unknown[]>(sql: Sql): Promise<Row[]>;
}

interface Prepared extends Pace {
  readonly name: string;
}

/** Filters make the set of statements open-ended, and a connection keeps each prepared one for life. */
const MAX_PREPARED = 300;

const WRITES = /^\s*(INSERT|UPDATE|DELETE)\b/;

/** A prepared statement is missing or already there, as when a pooler hands out another session. */
const OTHER_SESSION = new Set(['26000', '42P05']);
const POOLER_REMEDY =
  'The database is behind a pooler that does not keep prepared statements. ' +
  'Set ANNALS_PREPARED_STATEMENTS=0 (preparedStatements: false).';

/** A read failed because of one before it in its batch, which was cancelled or did not prepare their statement. */
class Bystander extends Error {}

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
  private readonly prepared = new Map<string, Prepared>();
  private prefix = newPrefix();
  private readonly borrow = (): Promise<Connection> => Connection.borrow(this.pool, this.limits);
  private readonly batches = new ReadBatches(this.borrow);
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
      return (await this.read(sql)) as Row[];
    } catch (error) {
      if (!isStalePlan(error) && !(error instanceof Bystander)) throw error;
      return (await this.readAlone(sql)) as Row[];
    }
  }

  /** Gives `work` a transaction, and rolls back unless `work` commits it. */
  async transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const connection = await this.borrow();
    const transaction = new Transaction((sql) => this.run(connection, sql), this.limits, this.pipelines);
    try {
      await transaction.ahead.rows({ text: this.begin });
      return await work(transaction);
    } finally {
      if (!(await transaction.close())) connection.discard();
      connection.release();
    }
  }

  private read(sql: Sql): Promise<unknown[][]> {
    const prepared = this.pipelines ? this.prepare(sql) : undefined;
    const space = sql.values?.[0];
    if (!prepared || typeof space !== 'string') return this.readAlone(sql);
    return this.batches.join(`${prepared.name} ${space}`, prepared, (connection, follows) =>
      this.readInBatch(connection, sql, follows),
    );
  }

  private async readInBatch(connection: Connection, sql: Sql, follows: boolean): Promise<unknown[][]> {
    let overran = false;
    const whenLate = (): void => {
      overran = !connection.cancelled;
      connection.cancel();
    };
    return this.run(connection, sql, whenLate).catch((error: unknown) => {
      const cancelledForAnother = connection.cancelled && !overran && isPastLimit(error, 'statementMs');
      throw follows && (cancelledForAnother || isOtherSession((error as Error).cause))
        ? new Bystander()
        : error;
    });
  }

  private async readAlone(sql: Sql): Promise<unknown[][]> {
    const connection = await this.borrow();
    try {
      return await this.run(connection, sql, connection.cancel.bind(connection));
    } finally {
      connection.release();
    }
  }

  private async run(connection: Connection, sql: Sql, whenLate?: () => void): Promise<unknown[][]> {
    const { text, values } = sql;
    const query = {
      text,
      values: values as unknown[],
      name: this.prepare(sql)?.name,
      rowMode: 'array',
    } as const;
    try {
      return await connection.query(query, whenLate);
    } catch (error) {
      // A migration has changed a column's type. New names have every connection prepare afresh.
      if (isStalePlan(error)) {
        this.prepared.clear();
        this.prefix = newPrefix();
      }
      throw isOtherSession(error)
        ? new AnnalsError('UNAVAILABLE', POOLER_REMEDY, {}, { cause: error })
        : error;
    }
  }

  private prepare({ text, values }: Sql): Prepared | undefined {
    if (!values || !this.prepares) return undefined;
    if (!this.prepared.has(text) && this.prepared.size < MAX_PREPARED) {
      this.prepared.set(text, { name: `${this.prefix}${this.prepared.size}`, msEach: Infinity });
    }
    return this.prepared.get(text);
  }
}

function isOtherSession(error: unknown): boolean {
  return OTHER_SESSION.has((error as { code?: string } | undefined)?.code ?? '');
}

function newPrefix(): string {
  return `annals_${Math.random().toString(36).slice(2, 10)}_`;
}

async function writeAlone<Row extends unknown[]>(transaction: Transaction, sql: Sql): Promise<Row[]> {
  const rows = await transaction.rows<Row>(sql);
  await transaction.commit();
  return rows;
}
