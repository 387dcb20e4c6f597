import { Connection as Wire, type Client, type Pool, type PoolClient, type QueryArrayConfig } from 'pg';
import type { Limits } from '../model/limits';
import { translateDatabaseError, unavailable } from './database-errors';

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

interface Sent {
  readonly whenLate: (() => void) | undefined;
  reject: (error: Error) => void;
}

/** Node's timers and PostgreSQL's timeouts both hold 32 bits. */
export function timeoutOf(limits: Limits, limit: 'statementMs' | 'idleWriterMs'): number {
  return Math.min(limits[limit], 2 ** 31 - 1);
}

/** A connection on loan from the pool, on which every statement ends in bounded time. */
export class Connection {
  /** Whether a statement has been cancelled. Those that wait behind it are then late as soon as their turn comes. */
  cancelled = false;
  private reusable = true;
  private readonly unanswered: Sent[] = [];
  private timer: NodeJS.Timeout | undefined;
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
      // Whatever its code, a failure to connect is not the statement's fault.
      throw unavailable(error);
    }
  }

  /** Runs a statement, and calls `whenLate` if it outlasts statementMs once its turn has come. */
  async query(query: QueryArrayConfig, whenLate?: () => void): Promise<unknown[][]> {
    const sent: Sent = { whenLate, reject: () => undefined };
    try {
      if (this.failure) throw this.failure;
      this.holdWrites();
      if (this.unanswered.push(sent) === 1) this.timeOldest();
      return await new Promise((resolve, reject) => {
        sent.reject = reject;
        this.client.query(query).then(({ rows }) => {
          resolve(rows);
        }, reject);
      });
    } catch (error) {
      if (endsSession(error)) this.fail(error as Error);
      throw translateDatabaseError(error, this.limits);
    } finally {
      const place = this.unanswered.indexOf(sent);
      if (place >= 0) this.unanswered.splice(place, 1);
      if (place === 0) this.timeOldest();
    }
  }

  /** Asks PostgreSQL to stop the running statement. If the request is lost, `query` gives up by itself. */
  cancel(): void {
    // The request may arrive after the statement has ended, and must not hit a later borrower's.
    this.discard();
    this.cancelled = true;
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

  /** Has the statements that are sent together leave in one write. */
  private holdWrites(): void {
    const stream = (this.client as Partial<Client>).connection?.stream;
    if (!stream || stream.writableCorked > 0) return;
    stream.cork();
    process.nextTick(() => {
      stream.uncork();
    });
  }

  private timeOldest(): void {
    clearTimeout(this.timer);
    const [oldest] = this.unanswered;
    if (!oldest) return;
    const giveUp = (): void => {
      for (const { reject } of this.unanswered) reject(new Error('PostgreSQL did not answer.'));
    };
    // Two timers, so that a process that was itself paused still gets to read a waiting answer.
    const late = (): void => {
      oldest.whenLate?.();
      this.timer = setTimeout(giveUp, GRACE_MS);
    };
    this.timer = setTimeout(late, this.cancelled ? 0 : timeoutOf(this.limits, 'statementMs'));
  }
}

/** Severities are translated, so the class of the code decides. An error with none is the network's. */
function endsSession(error: unknown): boolean {
  const { code = '', severity } = error as { code?: string; severity?: string };
  return severity === undefined || /^(08|57P|25P03|25006)/.test(code);
}
