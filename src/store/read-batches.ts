import type { Connection } from './connection';

/** How long one run of a statement last took. Until that is known, it is infinite. */
export interface Pace {
  msEach: number;
}

interface Batch {
  readonly connection: Promise<Connection>;
  readonly openedAt: number;
  size: number;
  answered: number;
  sentAt: number;
}

const MAX_READS = 8;
/** How long a read may expect to wait for those before it in its batch. */
const MAX_WAIT_MS = 50;

/**
 * Lets quick reads that wait for a connection at the same time share one. They leave in one write and wake one
 * backend, which is much of what a small statement costs. Each still has its own snapshot and its own failure.
 */
export class ReadBatches {
  private readonly forming = new Map<string, Batch>();

  constructor(private readonly borrow: () => Promise<Connection>) {}

  /** Only reads of one `kind` share, so that they cost alike and wait for the same locks. */
  async join<T>(
    kind: string,
    pace: Pace,
    read: (connection: Connection, follows: boolean) => Promise<T>,
  ): Promise<T> {
    const forming = this.forming.get(kind);
    const batch = forming && hasRoom(forming, pace) ? forming : this.open(kind);
    const follows = batch.size++ > 0;
    const connection = await batch.connection;
    batch.sentAt ||= performance.now();
    try {
      return await read(connection, follows);
    } finally {
      if (++batch.answered === batch.size) {
        pace.msEach = (performance.now() - batch.sentAt) / batch.size;
        connection.release();
      }
    }
  }

  private open(kind: string): Batch {
    const connection = this.borrow().finally(() => {
      if (this.forming.get(kind) === batch) this.forming.delete(kind);
    });
    const batch = { connection, openedAt: performance.now(), size: 0, answered: 0, sentAt: 0 };
    this.forming.set(kind, batch);
    return batch;
  }
}

/** An old batch takes no more, since a newcomer would get only what is left of its wait for the pool. */
function hasRoom({ size, openedAt }: Batch, { msEach }: Pace): boolean {
  return size < MAX_READS && size * msEach <= MAX_WAIT_MS && performance.now() - openedAt <= MAX_WAIT_MS;
}
