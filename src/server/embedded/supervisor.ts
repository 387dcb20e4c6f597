import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from './cluster';
import { EmbeddedDatabaseError, hasCode, messageOf } from './embedded-database-error';
import { Lease } from './lease';
import { findPostmaster } from './pid-file';
import { launchPostmaster, POLL_MS, type Settings, stopPostmaster } from './postmaster';
import type { Installation } from './program';

const PATIENCE_MS = 60_000;
const RETRY_MS = 250;
const REJOIN_MS = 1000;

/** Complaints that pass: another process won the race to start or took the port, or old backends linger. */
const PASSING = /lock file|pre-existing shared memory|could not create any TCP\/IP sockets/;

const INVALID_PASSWORD = '28P01';

/**
 * Keeps a cluster running for this process, from `start` to `stop`. Processes need no lock of their own to
 * share one: PostgreSQL lets only one postmaster start, and whoever loses that race joins the winner.
 */
export class Supervisor {
  private readonly stopping = new AbortController();
  private lease: Lease | undefined;
  private rejoining: Promise<void> | undefined;

  constructor(
    private readonly cluster: Cluster,
    private readonly installation: Installation,
    private readonly password: string,
    private readonly settings: Settings,
  ) {}

  /** Resolves with the port. */
  async start(): Promise<number> {
    const lease = await this.join();
    this.hold(lease);
    return lease.port;
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.rejoining;
    const shutDown = (): Promise<void> => stopPostmaster(this.cluster, this.installation);
    try {
      if (this.lease) {
        await this.lease.release(shutDown);
        return;
      }
    } catch (error) {
      // Any other error means that the session broke, which is the case below.
      if (error instanceof EmbeddedDatabaseError) throw error;
    }
    // A postmaster outlives a crashed backend, and only a new lease can tell whether others still use it.
    if (await findPostmaster(this.cluster)) await (await this.join()).release(shutDown);
  }

  private hold(lease: Lease): void {
    this.lease = lease;
    void lease.ended.then(() => {
      this.lease = undefined;
      this.rejoining = this.rejoin();
    });
  }

  private async rejoin(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted && !this.lease) {
      try {
        await sleep(REJOIN_MS, undefined, { signal });
        this.hold(await this.join());
      } catch {
        // There is no caller to tell. Queries fail meanwhile, and PostgreSQL's log has the cause.
      }
    }
  }

  private async join(): Promise<Lease> {
    const deadline = performance.now() + PATIENCE_MS;
    let obstacle = 'it stopped as soon as it had started';
    do {
      const postmaster = await findPostmaster(this.cluster);
      if (!postmaster) {
        const complaint = await launchPostmaster(this.cluster, this.installation, this.settings);
        if (complaint === undefined) continue;
        obstacle = complaint;
        if (!PASSING.test(complaint)) break;
        await sleep(RETRY_MS);
      } else if (postmaster.ready) {
        try {
          return await Lease.take(postmaster.port, this.password);
        } catch (error) {
          obstacle = messageOf(error);
          if (hasCode(error, INVALID_PASSWORD)) break;
          await sleep(RETRY_MS);
        }
      } else {
        obstacle = `process ${postmaster.pid} is still starting or stopping it`;
        await sleep(POLL_MS);
      }
    } while (performance.now() < deadline);
    throw new EmbeddedDatabaseError(
      `The embedded database did not start: ${obstacle}`,
      `See ${this.cluster.logFile}, or set ANNALS_DATA_DIR to use another directory.`,
    );
  }
}
