import { setMaxListeners } from 'node:events';
import type { ClientConfig } from 'pg';
import type { Queryable } from '../database';
import type { Heads } from '../read/heads';
import { listen } from './listen';
import { Notifier } from './notifier';
import { SpaceWatch } from './space-watch';

/** Wakes the followers of a space when it may have new commits. What they are, only the log says. */
export class Feed {
  private readonly closing = new AbortController();
  readonly closed: AbortSignal = this.closing.signal;
  private readonly watches = new Map<string, SpaceWatch>();
  private readonly notifier: Notifier;
  private listening: Promise<void> | undefined;

  constructor(
    database: Queryable,
    private readonly heads: Heads,
    private readonly listenerConfig: ClientConfig,
  ) {
    this.notifier = new Notifier(database);
    setMaxListeners(0, this.closed);
  }

  /** Call it once the commit is durable. */
  announce(space: string, commit: number): void {
    this.watches.get(space)?.advance(commit);
    this.notifier.notify(space);
  }

  /** Watches a space until the signal, which has not yet come. */
  watch(space: string, signal: AbortSignal): SpaceWatch {
    this.listening ??= listen(this.listenerConfig, (moved) => this.watches.get(moved)?.check(), this.closed);
    const watch = this.watches.get(space) ?? new SpaceWatch(async () => (await this.heads.get(space)).commit);
    this.watches.set(space, watch);
    watch.followers++;
    signal.addEventListener('abort', () => {
      if (--watch.followers > 0) return;
      watch.stop();
      this.watches.delete(space);
    });
    return watch;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([this.listening, this.notifier.idle()]);
  }
}
