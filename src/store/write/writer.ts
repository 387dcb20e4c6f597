import type { Limits } from '../../model/limits';
import type { Model } from '../../model/model';
import type { Database } from '../database';
import { isUnavailable } from '../database-errors';
import { lockSpace } from '../space-lock';
import { goesAlone, planCommit, type Write, type Written } from './plan-commit';
import { Workspace } from './workspace';

interface Waiting {
  readonly write: Write;
  readonly resolve: (written: Written) => void;
  readonly reject: (error: unknown) => void;
}

/** Bounds how long one group holds a space's lock. A larger commit goes alone. */
const MAX_CHANGES_IN_GROUP = 1000;

/**
 * Group commit. The writes that arrive while a space's transaction is in flight share the next one, and so
 * share its lock, its statements and its wait for the disk. Each keeps its own commit and its own failure.
 */
export class Writer {
  private readonly queues = new Map<string, Waiting[]>();
  private readonly draining = new Set<Promise<void>>();

  constructor(
    private readonly database: Database,
    private readonly model: Model,
    private readonly limits: Limits,
  ) {}

  write(space: string, write: Write): Promise<Written> {
    return new Promise((resolve, reject) => {
      const queue = this.queues.get(space) ?? [];
      queue.push({ write, resolve, reject });
      if (this.queues.has(space)) return;
      this.queues.set(space, queue);
      const drained = this.drain(space, queue).finally(() => this.draining.delete(drained));
      this.draining.add(drained);
    });
  }

  /** Resolves when every write so far has been answered. */
  async idle(): Promise<void> {
    await Promise.all(this.draining);
  }

  private async drain(space: string, queue: Waiting[]): Promise<void> {
    // Lets the writes of this same tick join the first group.
    await Promise.resolve();
    while (queue.length > 0) await this.run(space, takeGroup(queue));
    this.queues.delete(space);
  }

  private async run(space: string, group: readonly Waiting[]): Promise<void> {
    try {
      for (const answer of await this.commit(space, group)) answer();
    } catch (error) {
      if (group.length === 1 || isUnavailable(error)) {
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
  private commit(space: string, group: readonly Waiting[]): Promise<(() => void)[]> {
    return this.database.transaction(async (transaction) => {
      const workspace = new Workspace(
        transaction,
        this.model,
        this.limits,
        space,
        await lockSpace(transaction, space),
      );
      await workspace.loadFor(group.flatMap(({ write }) => write.changes));
      const answers: (() => void)[] = [];
      for (const { write, resolve, reject } of group) {
        try {
          answers.push(resolve.bind(null, await planCommit(workspace, write)));
        } catch (error) {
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
