import { referenceIn } from '../../model/content';
import type { Entity } from '../../model/entity';
import type { CommitRow, RecordRow } from '../rows';
import type { Cache, Known } from './cache';

/** That a commit wrote a version of a record. */
export interface Touch {
  readonly entity: Entity;
  readonly key: string;
  readonly commit: number;
  readonly erases: boolean;
}

export interface Position {
  readonly commit: number;
  readonly hash: string | null;
}

const MAX_KNOWN_VERSIONS = 32;
const MAX_RECENT = 10_000;

let generations = 0;

/**
 * What one process remembers of a space's versions and commits. Neither ever changes, and nor does the fact
 * that a version was the record at some commit, so an entry cannot go stale. Only two things need news of later
 * commits: a version that is held to be still the newest, and erasure. So the cache has a position, up to which
 * it has heard of every commit, and it serves no reader who is ahead of that.
 */
export class SpaceCache {
  position: Position = { commit: 0, hash: null };
  /** Changes whenever an answer that is on its way from the database may no longer be kept. */
  private epoch = 0;
  private readonly prefix = `${++generations} `;
  private readonly prefixes = new Map<Entity, string>();
  /** The last commit of each record that was written after `recentSince`. */
  private readonly recent = new Map<string, number>();
  private recentSince = 0;

  constructor(private readonly cache: Cache) {}

  record(entity: Entity, key: string, commit: number): RecordRow | undefined {
    const covers = ({ commit: from, until, open }: Known): boolean =>
      from <= commit && (commit <= until || (open && commit <= this.position.commit));
    return this.cache.counted(this.known(this.nameOf(entity, key))?.find(covers));
  }

  version(entity: Entity, key: string, version: number): RecordRow | undefined {
    return this.cache.counted(
      this.known(this.nameOf(entity, key))?.find((known) => known.version === version),
    );
  }

  commit(number: number): CommitRow | undefined {
    return this.cache.counted(this.cache.entries.get(this.prefix + String(number)) as CommitRow | undefined);
  }

  /** Runs a statement, and offers each row that it finds to `keep`, unless an erasure may have overtaken it. */
  async fill<Row>(
    select: () => Promise<(Row | null)[]>,
    keep: (row: Row, index: number) => void,
  ): Promise<(Row | null)[]> {
    const { epoch } = this;
    const rows = await select();
    this.cache.misses += rows.length;
    // At commit 0 it must stay empty, since it leaves there without hearing of what came before.
    if (epoch === this.epoch && this.position.commit > 0) {
      for (const [index, row] of rows.entries()) if (row) keep(row, index);
    }
    return rows;
  }

  /** `asOf` is a commit at which the version was the record, if one is known. */
  keepVersion(entity: Entity, row: RecordRow, asOf = 0): void {
    const name = this.nameOf(entity, row.key);
    const others = this.known(name) ?? [];
    const open = asOf > 0 && asOf >= this.recentSince && (this.recent.get(name) ?? 0) <= asOf;
    const same = others.find((known) => known.version === row.version);
    if (same) {
      same.until = Math.max(same.until, asOf);
      same.open ||= open;
      return;
    }
    const added = toKnown(entity, row, asOf, open);
    // A version is the record until just before the next.
    for (const other of others) {
      if (other.version === row.version + 1) added.until = other.commit - 1;
      if (other.version === row.version - 1) other.until = row.commit - 1;
    }
    // A spread would leave the array room to grow, which the budget does not count.
    this.cache.entries.set(name, [added].concat(others.slice(0, MAX_KNOWN_VERSIONS - 1)));
  }

  keepCommit(row: CommitRow): void {
    this.cache.entries.set(this.prefix + String(row.number), row);
  }

  /** Moves on. `touches` are in commit order, and hold all that lies between the two positions. */
  advance(position: Position, touches: readonly Touch[]): void {
    if (position.commit <= this.position.commit) return;
    for (const { entity, key, commit, erases } of touches) {
      if (commit <= this.position.commit) continue;
      const name = this.nameOf(entity, key);
      this.recent.set(name, commit);
      if (erases) {
        this.epoch++;
        this.cache.entries.delete(name);
      }
      for (const known of (this.cache.entries.peek(name) as Known[] | undefined) ?? []) {
        if (known.open && commit > known.until) Object.assign(known, { until: commit - 1, open: false });
      }
    }
    this.position = position;
    if (this.recent.size > MAX_RECENT) this.forgetRecent();
  }

  /** Starts afresh, for when what happened in between is unknown. It may have been an erasure. */
  reset(position: Position): void {
    const { entries } = this.cache;
    if (this.position.commit > 0) {
      for (const name of [...entries.keys()]) if (name.startsWith(this.prefix)) entries.delete(name);
    }
    this.epoch++;
    this.position = position;
    this.forgetRecent();
  }

  private forgetRecent(): void {
    this.recent.clear();
    this.recentSince = this.position.commit;
  }

  private known(name: string): Known[] | undefined {
    return this.cache.entries.get(name) as Known[] | undefined;
  }

  private nameOf(entity: Entity, key: string): string {
    // A number stands for the entity, as a short name is quicker to build and to hash.
    if (!this.prefixes.has(entity)) this.prefixes.set(entity, `${this.prefix}${this.prefixes.size} `);
    return this.prefixes.get(entity)! + key;
  }
}

/**
 * When what one literal makes tends to live long, V8 starts making it in the old generation. So the cache keeps
 * copies, which leaves the code that decodes rows making only short-lived ones.
 */
function toKnown({ relations }: Entity, row: RecordRow, until: number, open: boolean): Known {
  const content = { ...row.content };
  for (const relation of relations) {
    const reference = referenceIn(content, relation);
    if (reference) content[relation.name] = { key: reference.key, pinnedVersion: reference.pinnedVersion };
  }
  return { key: row.key, version: row.version, commit: row.commit, content, until, open };
}
