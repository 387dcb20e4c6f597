import type { Position } from '../cache/space-cache';
import { isWrite, type Queryable, type Sql } from '../database';
import type { Replica } from './replica';
import type { ReplicaSet } from './replica-set';

/** How long a replica that was found to be behind is not asked again. */
const BEHIND_MS = 20;

/** The question whether a replica has replayed a commit. */
interface Probe {
  readonly position: Position;
  readonly answer: Promise<boolean>;
  generation: number;
  notBefore: number;
}

/**
 * Sends one space's reads to a replica that has replayed the newest commit that this process knows of, and
 * otherwise to the primary. A reader's own commit would not be enough: an erasure changes old versions, so a
 * replica that lacks one would show erased content to an older reader, and put it back in the cache.
 */
export class SpaceRouter implements Queryable {
  newest: Position = { commit: 0, hash: null };
  private retired = false;
  private readonly probes = new Map<Replica, Probe>();

  constructor(
    private readonly primary: Queryable,
    private readonly replicas: ReplicaSet,
    private readonly space: string,
    private readonly learnHead: () => Promise<unknown>,
  ) {}

  advance({ commit, hash }: Position): void {
    if (commit > this.newest.commit) this.newest = { commit, hash };
  }

  /** Takes a head from the primary. If nothing was heard since `before`, it stands even if a restore lowered it. */
  learn({ commit, hash }: Position, before: Position): void {
    if (this.newest === before && hash !== before.hash) this.newest = { commit, hash };
    else this.advance({ commit, hash });
  }

  /** Makes sure that later statements see a commit that the primary has. */
  async reach(commit: number): Promise<void> {
    if (commit > this.newest.commit) await this.learnHead();
  }

  /** It will hear of no more commits, so whoever still holds it reads from the primary. */
  retire(): void {
    this.retired = true;
  }

  async rows<Row extends unknown[]>(sql: Sql): Promise<Row[]> {
    if (this.retired || this.newest.commit === 0 || isWrite(sql)) return this.primary.rows(sql);
    const rows = await this.fromReplica<Row>(sql);
    if (rows) return rows;
    this.replicas.fallbacks++;
    return this.primary.rows(sql);
  }

  private async fromReplica<Row extends unknown[]>(sql: Sql): Promise<Row[] | undefined> {
    const now = performance.now();
    const replica = this.replicas.next((candidate) => (this.probes.get(candidate)?.notBefore ?? 0) <= now);
    if (!replica) return undefined;
    const probe = this.probe(replica);
    if (!(await probe.answer)) return undefined;
    const rows = await replica.rows<Row>(sql);
    if (!rows || probe.generation !== replica.generation) return undefined;
    replica.answered++;
    return rows;
  }

  /** Statements share a probe, and its yes stands until there is a newer commit or a new connection. */
  private probe(replica: Replica): Probe {
    const { newest: position } = this;
    const last = this.probes.get(replica);
    if (last?.position === position && last.generation === replica.generation && !last.notBefore) return last;
    const probe: Probe = {
      position,
      generation: replica.generation,
      notBefore: 0,
      answer: replica.holds(this.space, position).then((holds) => {
        probe.generation = replica.generation;
        if (!holds) probe.notBefore = performance.now() + BEHIND_MS;
        return holds;
      }),
    };
    this.probes.set(replica, probe);
    return probe;
  }
}
