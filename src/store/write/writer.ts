import { setImmediate as nextTurn } from 'node:timers/promises';
import { limitExceeded, type Limits } from '../../model/limits';
import type { Model } from '../../model/model';
import type { Database } from '../database';
import { isPastLimit, isUnavailable } from '../database-errors';
import type { Feed } from '../feed/feed';
import { recordsOf } from './change';
import { lockAndRead, ReadTooEarly } from './lock-and-read';
import { goesAlone, planCommit, type Write, type Written } from './plan-commit';
import { Workspace } from './workspace';

interface Waiting {
  readonly write: Write;
  readonly resolve: (written: Written) => void;
  readonly reject: (error: unknown) => void;
}

/** Names the write that left its group's transaction idle for too long. */
class Hung extends Error {
  constructor(
    readonly waiting: Waiting,
    cause: unknown,
  ) {
    super('A write hung.', { cause });
  }
}

/** Bounds how long one group holds a space's lock. A larger commit goes alone. */
const MAX_CHANGES_IN_GROUP = 1000;

/**
 * Group commit. The writes that arrive while a space's transaction is in flight share the next one, and so
 * share its lock, its statements and its wait for the disk. Each keeps its own commit and its own failure.
 */
export class Writer {
  /** Hears of each transaction that ran to its end: how many writes shared it, and how long it took. */
  onGroup: ((writes: number, ms: number) => void) | undefined;
  private readonly queues = new Map<string, Waiting[]>();
  private readonly draining = new Set<Promise<void>>();
  private unanswered = 0;

  constructor(
    private readonly database: Database,
    private readonly model: Model,
    private readonly limits: Limits,
    private readonly feed: Feed,
  ) {}

  async write(space: string, write: Write): Promise<Written> {
    if (this.unanswered >= this.limits.queuedWrites) {
      throw limitExceeded(this.limits, 'queuedWrites', 'Nothing was written. Try again shortly.');
    }
    this.unanswered++;
    try {
      const written = await this.enqueue(space, write);
      if (written.commit) this.feed.announce(space, written.commit.number);
      return written;
    } finally {
      this.unanswered--;
    }
  }

  /** Resolves when every write so far has been answered. */
  async idle(): Promise<void> {
    await Promise.all(this.draining);
  }

  private enqueue(space: string, write: Write): Promise<Written> {
    return new Promise((resolve, reject) => {
      const queue = this.queues.get(space) ?? [];
      queue.push({ write, resolve, reject });
      if (this.queues.has(space)) return;
      this.queues.set(space, queue);
      const drained = this.drain(space, queue).finally(() => this.draining.delete(drained));
      this.draining.add(drained);
    });
  }

  private async drain(space: string, queue: Waiting[]): Promise<void> {
    // Lets the writes that arrive in this turn of the event loop join.
    await nextTurn();
    while (queue.length > 0) {
      const group = takeGroup(queue);
      await this.run(space, group).catch(async (error: unknown) => {
        // Otherwise each group in turn would wait out an absent database. Earlier answers go first, and stand.
        await nextTurn();
        for (const { reject } of [...group, ...queue.splice(0)]) reject(error);
      });
    }
    this.queues.delete(space);
    // The last group's answers are still to be given, and `idle` waits for them.
    await nextTurn();
  }

  /** Answers every write of a group, or throws because the database is away. */
  private async run(space: string, group: readonly Waiting[], readsEarly = true): Promise<void> {
    try {
      const started = performance.now();
      const answers = await this.commit(space, group, readsEarly);
      this.onGroup?.(group.length, performance.now() - started);
      // The next group sets off first, so that PostgreSQL works on it while these responses are made.
      setImmediate(() => {
        for (const answer of answers) answer();
      });
    } catch (error) {
      if (isUnavailable(error)) throw error;
      if (error instanceof ReadTooEarly) {
        await this.run(space, group, false);
      } else if (error instanceof Hung) {
        error.waiting.reject(error.cause);
        const rest = group.filter((waiting) => waiting !== error.waiting);
        if (rest.length > 0) await this.run(space, rest);
      } else if (group.length === 1 || isPastLimit(error, 'statementMs')) {
        // A shared statement is small, so it is slow for reasons that would hold for each half too.
        for (const { reject } of group) reject(error);
      } else {
        // PostgreSQL refused one of them and rolled back all. Halving finds it in few transactions.
        const middle = Math.ceil(group.length / 2);
        await this.run(space, group.slice(0, middle));
        await this.run(space, group.slice(middle));
      }
    }
  }

  /** Even refusals wait for the commit, since one may rest on a neighbour that is not yet durable. */
  private commit(space: string, group: readonly Waiting[], readsEarly: boolean): Promise<(() => void)[]> {
    return this.database.transaction(async (transaction) => {
      const changes = group.flatMap(({ write }) => write.changes);
      const { head, states } = await lockAndRead(
        transaction,
        this.model,
        space,
        readsEarly ? recordsOf(changes) : [],
      );
      const workspace = new Workspace(transaction, this.model, this.limits, space, head);
      workspace.remember(states);
      await workspace.loadFor(changes);
      const answers: (() => void)[] = [];
      for (const waiting of group) {
        const { write, resolve, reject } = waiting;
        const started = performance.now();
        try {
          answers.push(resolve.bind(null, await transaction.unlessIdle(planCommit(workspace, write))));
        } catch (error) {
          if (isPastLimit(error, 'idleWriterMs')) {
            // The time may have gone on its neighbours, and then halving gives each enough.
            const atFault = performance.now() - started > this.limits.idleWriterMs / 2;
            throw atFault ? new Hung(waiting, error) : error;
          }
          if (transaction.broken) throw error;
          answers.push(reject.bind(null, error));
        }
      }
      await workspace.commit();
      return answers;
    });
  }
}

function takeGroup(queue: Waiting[]): Waiting[] {
  let changes = 0;
  const overflow = queue.findIndex(
    ({ write }) => (changes += goesAlone(write) ? Infinity : write.changes.length) > MAX_CHANGES_IN_GROUP,
  );
  return queue.splice(0, overflow === -1 ? queue.length : Math.max(1, overflow));
}
