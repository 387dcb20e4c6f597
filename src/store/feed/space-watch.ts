const POLL_MS = 1000;

/** What one process knows of a space's newest commit, shared by the followers of that space. */
export class SpaceWatch {
  followers = 0;
  private newest = 0;
  private readonly waiting = new Set<() => void>();
  private readonly poll: NodeJS.Timeout;

  constructor(private readonly learnNewest: () => Promise<number>) {
    this.poll = setInterval(() => {
      this.check();
    }, POLL_MS);
  }

  /** Asks the database. If that fails, the next poll asks again. */
  check(): void {
    this.learnNewest().then(this.advance.bind(this), () => undefined);
  }

  advance(commit: number): void {
    if (commit <= this.newest) return;
    this.newest = commit;
    for (const wake of this.waiting) wake();
  }

  /** Resolves when there is a commit after this one, or at the signal. */
  past(commit: number, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        if (this.newest <= commit && !signal.aborted) return;
        this.waiting.delete(wake);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      this.waiting.add(wake);
      signal.addEventListener('abort', wake);
      wake();
    });
  }

  stop(): void {
    clearInterval(this.poll);
  }
}
