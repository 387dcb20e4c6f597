import { Connection as Wire, type Pool, type PoolClient, type QueryArrayConfig } from 'pg';
import type { Limits } from '../model/limits';
import { translateDatabaseError } from './database-errors';

/** How long after statementMs PostgreSQL may stay silent before it counts as away. */
const GRACE_MS = 3000;

/** What `pg` has but does not declare. */
interface BackendKey {
  readonly processID: number;
  readonly secretKey: number;
}
interface CancelWire extends Wire {
  connect(portOrPath: number | string, host?: string): void;
  cancel(processID: number, secretKey: number): void;
}

/** Node's timers and PostgreSQL's timeouts both hold 32 bits. */
export function timeoutOf(limits: Limits, limit: 'statementMs' | 'idleWriterMs'): number {
  return Math.min(limits[limit], 2 ** 31 - 1);
}

/** A connection on loan from the pool, on which every statement ends in bounded time. */
export class Connection {
  private reusable = true;
  /** A connection that dies between statements emits an event, and the next statement reports it. */
  private failure: Error | undefined;
  private readonly fail = (error: Error): void => void (this.failure ??= error);

  private constructor(
    private readonly client: PoolClient,
    private readonly limits: Limits,
  ) {
    client.on('error', this.fail);
  }

  static async borrow(pool: Pool, limits: Limits): Promise<Connection> {
    try {
      return new Connection(await pool.connect(), limits);
    } catch (error) {
      throw translateDatabaseError(error, limits);
    }
  }

  /** Runs a statement, and calls `whenLate` if it outlasts statementMs. */
  async query(query: QueryArrayConfig, whenLate?: () => void): Promise<unknown[][]> {
    let timer: NodeJS.Timeout | undefined;
    try {
      if (this.failure) throw this.failure;
      return await new Promise((resolve, reject) => {
        // Two timers, so that a process that was itself paused still gets to read a waiting answer.
        const late = (): void => {
          whenLate?.();
          timer = setTimeout(() => {
            reject(new Error('PostgreSQL did not answer.'));
          }, GRACE_MS);
        };
        timer = setTimeout(late, timeoutOf(this.limits, 'statementMs'));
        this.client.query(query).then(({ rows }) => {
          resolve(rows);
        }, reject);
      });
    } catch (error) {
      if (endsSession(error)) this.fail(error as Error);
      throw translateDatabaseError(error, this.limits);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Asks PostgreSQL to stop the running statement. If the request is lost, `query` gives up by itself. */
  cancel(): void {
    // The request may arrive after the statement has ended, and must not hit another's.
    this.discard();
    const { host, port, processID, secretKey } = this.client as PoolClient & BackendKey;
    const wire = new Wire() as CancelWire;
    wire.on('error', () => wire.stream.destroy());
    wire.once('connect', () => {
      wire.cancel(processID, secretKey);
    });
    if (host.startsWith('/')) wire.connect(`${host}/.s.PGSQL.${port}`);
    else wire.connect(port, host);
    setTimeout(() => wire.stream.destroy(), GRACE_MS).unref();
  }

  /** Has `release` close the connection. */
  discard(): void {
    this.reusable = false;
  }

  release(): void {
    const reusable = this.reusable && !this.failure;
    this.client.release(!reusable);
    if (reusable) this.client.off('error', this.fail);
  }
}

/** Severities are translated, so the class of the code decides. An error with none is the network's. */
function endsSession(error: unknown): boolean {
  const { code = '', severity } = error as { code?: string; severity?: string };
  return severity === undefined || /^(08|57P|25P03|25006)/.test(code);
}
