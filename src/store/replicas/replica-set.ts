import type { Replica } from './replica';

/** The replicas of one process, which take turns. */
export class ReplicaSet {
  /** The statements that a replica might have answered, and the primary did. */
  fallbacks = 0;
  private turn = 0;

  constructor(readonly all: readonly Replica[]) {}

  /** The next one that is available and that `suits`. */
  next(suits: (replica: Replica) => boolean): Replica | undefined {
    const candidates = this.all.filter((replica) => replica.available && suits(replica));
    return candidates.length > 0 ? candidates[this.turn++ % candidates.length] : undefined;
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((replica) => replica.close()));
  }
}
