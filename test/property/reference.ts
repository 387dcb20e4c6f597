// What Annals should do, said as plainly as possible: one log of versions, scanned for every answer.
// It imports nothing from src, so that the two cannot share a mistake.

export type Type = 'Author' | 'Book' | 'Credit';
export type Content = Record<string, any>;

export interface Change {
  verb: 'create' | 'put' | 'update' | 'delete';
  type: Type;
  key: string;
  /** A relation is `{ key, pin?, version?, allowStale? }`. */
  values: Content;
  expectedVersion?: number;
}

export interface Write {
  changes: Change[];
  dryRun: boolean;
}

export interface Version {
  type: Type;
  key: string;
  version: number;
  commit: number;
  operation: string;
  /** Null for a tombstone. A relation is `{ key, pinnedVersion }`. */
  content: Content | null;
}

/** Every read takes one, and only `Reference.at` looks inside it. */
export interface Viewpoint {
  commit: number;
}

export const TARGETS: Record<string, Type> = {
  writer: 'Author',
  signer: 'Author',
  editor: 'Author',
  author: 'Author',
  book: 'Book',
};
const DEFAULTS = {
  Author: { name: null, rank: 1 },
  Book: { rank: null, writer: null, signer: null, editor: null },
  Credit: { author: null, book: null },
};
const NOW = { commit: Infinity };
export const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

export class Refusal extends Error {
  /** A write can break several rules, and any of their codes is then right. */
  constructor(readonly codes: string[]) {
    super(codes.join());
  }
}

export class Reference {
  private log: Version[] = [];

  get head(): number {
    return this.log.at(-1)?.commit ?? 0;
  }

  history(type: Type, key: string): Version[] {
    return this.log.filter((row) => row.type === type && row.key === key);
  }

  at(type: Type, key: string, viewpoint: Viewpoint): Version | undefined {
    const row = this.history(type, key).findLast(({ commit }) => commit <= viewpoint.commit);
    return row?.content ? row : undefined;
  }

  /** In order of key. */
  all(type: Type, viewpoint: Viewpoint): Version[] {
    const keys = [...new Set(this.log.map(({ key }) => key))].sort();
    return keys.flatMap((key) => this.at(type, key, viewpoint) ?? []);
  }

  /** The versions that a write adds, or would on a dry run. Throws a `Refusal`. */
  write({ changes, dryRun }: Write): Version[] {
    const draft = new Reference();
    draft.log = [...this.log];
    for (const change of changes) draft.apply(change, this.head + 1);
    const added = draft.log.slice(this.log.length);
    const codes = draft.brokenRules(added);
    if (codes.length > 0) throw new Refusal(codes);
    if (!dryRun) this.log = draft.log;
    return added;
  }

  private apply({ verb, type, key, values, expectedVersion }: Change, commit: number): void {
    const before = this.at(type, key, NOW)?.content ?? null;
    const highest = this.history(type, key).length;
    if (verb === 'create' && before) throw new Refusal(['ALREADY_EXISTS']);
    if ((verb === 'update' || verb === 'delete') && !before) throw new Refusal(['NOT_FOUND']);
    if (![undefined, highest, before ? highest : 0].includes(expectedVersion))
      throw new Refusal(['VERSION_CONFLICT']);

    const content: Content | null =
      verb === 'delete' ? null : { ...(verb === 'update' ? before : DEFAULTS[type]) };
    if (content) {
      for (const field of Object.keys(content).filter((name) => name in values)) {
        const value = values[field];
        content[field] = value && TARGETS[field] ? this.refer(field, value, before?.[field]) : value;
      }
    }
    if (same(before, content)) return;
    const operation = !content ? 'DELETE' : before ? 'UPDATE' : 'CREATE';
    this.log.push({ type, key, version: highest + 1, commit, operation, content });
  }

  private refer(field: string, { key, pin, version, allowStale }: Content, before: unknown) {
    if (field !== 'signer' && !pin && !version) return { key, pinnedVersion: null };
    if (same(before, { key, pinnedVersion: version ?? 'current' })) return before;
    const current = this.at(TARGETS[field]!, key, NOW);
    const pinnedVersion = version ?? current?.version;
    const pinned = this.history(TARGETS[field]!, key)[pinnedVersion - 1];
    if (!current || !pinned) throw new Refusal(['NOT_FOUND']);
    if (pinned !== current && !allowStale) throw new Refusal(['STALE_REFERENCE']);
    return { key, pinnedVersion };
  }

  /** The rules that hold at the end of a commit, not after each change. */
  private brokenRules(added: Version[]): string[] {
    const codes: string[] = [];
    const current = [...this.all('Book', NOW), ...this.all('Credit', NOW)];
    for (const row of new Set([...added, ...current])) {
      for (const [field, type] of Object.entries(TARGETS)) {
        if (!row.content?.[field]) continue;
        const { key, pinnedVersion } = row.content[field];
        const history = this.history(type, key);
        if (history.length === 0 || (pinnedVersion && !history[pinnedVersion - 1]!.content)) {
          codes.push('NOT_FOUND');
        } else if (!pinnedVersion && current.includes(row) && !this.at(type, key, NOW)) {
          codes.push(added.includes(history.at(-1)!) ? 'STILL_REFERENCED' : 'NOT_FOUND');
        }
      }
    }
    const names = this.all('Author', NOW).flatMap(({ content }) => content!.name ?? []);
    const pairs = this.all('Credit', NOW).map(({ content }) => JSON.stringify(content));
    if ([names, pairs].some((held) => new Set(held).size < held.length)) codes.push('UNIQUE_VIOLATION');
    return codes;
  }
}
