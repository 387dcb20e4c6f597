import { Client } from 'pg';
import { HOST, ROLES } from './cluster';

const LOCK = 1;

/**
 * One process's claim on a running cluster: a session that holds a shared advisory lock. PostgreSQL drops it
 * when the process dies, however it dies, so there is no list of users to go stale.
 */
export class Lease {
  /** Resolves when the session is over, whichever side ended it. */
  readonly ended: Promise<void>;

  private constructor(
    readonly port: number,
    private readonly client: Client,
  ) {
    this.ended = new Promise((resolve) => client.once('end', resolve));
    // A broken session also ends, and `ended` reports that.
    client.on('error', () => undefined);
  }

  static async take(port: number, password: string): Promise<Lease> {
    const client = new Client({
      host: HOST,
      port,
      user: ROLES.superuser,
      password,
      database: 'postgres',
      ssl: false,
      application_name: 'annals lease',
      options: '-c idle_session_timeout=0',
      connectionTimeoutMillis: 10_000,
    });
    const lease = new Lease(port, client);
    try {
      await client.connect();
      await client.query('SELECT pg_advisory_lock_shared($1)', [LOCK]);
      return lease;
    } catch (error) {
      await client.end();
      throw error;
    }
  }

  /**
   * Gives up the claim, and calls `whenLast` if no other remains. The lock is exclusive by then, so a process
   * that arrives meanwhile waits, rather than take a lease on a cluster that is about to stop.
   */
  async release(whenLast: () => Promise<void>): Promise<void> {
    try {
      // Unlocking first means that of two processes leaving together, one finds itself last.
      await this.client.query('SELECT pg_advisory_unlock_shared($1)', [LOCK]);
      const { rows } = await this.client.query<{ last: boolean }>('SELECT pg_try_advisory_lock($1) AS last', [
        LOCK,
      ]);
      if (rows[0]!.last) await whenLast();
    } finally {
      await this.client.end();
    }
  }
}
