// Both time axes as a plain grid: for each commit, record and instant, the version in force.
// It imports nothing from src and does no arithmetic on periods, so that the two cannot share a mistake.
import { Refusal, same, type Content } from '../reference';

/** Where periods start and end. Some lie one microsecond apart, and the last two are in the future. */
export const BOUNDS = [
  '2001-01-01T00:00:00.000001Z',
  '2001-01-01T00:00:00.000002Z',
  '2001-01-01T00:00:00.000003Z',
  '2002-01-01T00:00:00.000001Z',
  '2201-01-01T00:00:00.000001Z',
  '2201-01-01T00:00:00.000002Z',
];
/** Each bound, and the microsecond before it. */
export const INSTANTS = BOUNDS.flatMap((at) => (at.endsWith('1Z') ? [at.replace('1Z', '0Z'), at] : at));
/** No bound lies between this instant and the present, so the two read the same. */
export const NOW = BOUNDS[3]!;
export const KEYS = ['a', 'b'];
export const FIELDS = {
  Rate: ['code', 'amount'],
  Offer: ['amount', 'rate'],
  Visit: ['startsAt', 'rate', 'billed', 'quoted'],
};
export type Type = keyof typeof FIELDS;
export const idsOf = (type: string) => KEYS.map((key) => `${type}:${key}`);
export const IDS = Object.keys(FIELDS).flatMap(idsOf);
export const fieldsOf = (id: string) => FIELDS[id.split(':')[0] as Type];

/** Null for an entity without valid time. */
export type Valid = { from: string; to: string | null } | null;

export interface Change {
  verb: 'create' | 'put' | 'update' | 'delete';
  type: Type;
  key: string;
  /** A relation is its target's key. */
  values: Content;
  valid: Valid;
}

export interface Version {
  id: string;
  version: number;
  commit: number;
  valid: Valid;
  content: Content | null;
  /** The row of the grid that it was written over. */
  replaced: Row;
}
type Row = Record<string, Version | undefined>;

export const instantsOf = (valid: Valid) =>
  INSTANTS.filter((at) => !valid || (valid.from <= at && (valid.to === null || at < valid.to)));

export class Grid {
  constructor(
    private readonly commits: Record<string, Row>[] = [{}],
    readonly log: Version[] = [],
  ) {}

  get head(): number {
    return this.commits.length - 1;
  }

  at(id: string, instant: string, commit = this.head): Version | undefined {
    return this.commits[commit]![id]?.[instant];
  }

  contents(commit: number) {
    return IDS.map((id) => INSTANTS.map((at) => this.at(id, at, commit)?.content ?? null));
  }

  /** The runs of neighbouring instants that show one version. */
  spans(id: string, commit = this.head, valid: Valid = null) {
    const spans: { valid: NonNullable<Valid>; row: Version }[] = [];
    for (const at of instantsOf(valid)) {
      const row = this.at(id, at, commit);
      const to = INSTANTS[INSTANTS.indexOf(at) + 1] ?? null;
      const last = spans.at(-1);
      if (row && last?.row === row && last.valid.to === at) last.valid.to = to;
      else if (row) spans.push({ valid: { from: at, to }, row });
    }
    return spans;
  }

  /** The grid after a write; this one if nothing changes. Throws a `Refusal`. */
  write(changes: Change[]): Grid {
    const draft = this.draft();
    for (const change of changes) draft.apply(change);
    const codes = draft.brokenRules();
    if (codes.length > 0) throw new Refusal(codes);
    return draft.log.length > this.log.length ? draft : this;
  }

  /** The grid after undoing the newest commit. How an undo is cut into versions is the server's choice. */
  undo(outcomes: { recordId: string; valid: Valid }[]): Grid {
    const draft = this.draft();
    for (const { recordId, valid } of outcomes) {
      draft.add(recordId, valid, this.at(recordId, instantsOf(valid)[0]!, this.head - 1)?.content ?? null);
    }
    return outcomes.length > 0 ? draft : this;
  }

  private draft(): Grid {
    return new Grid([...this.commits, { ...this.commits.at(-1) }], [...this.log]);
  }

  private apply({ verb, type, key, values, valid }: Change): void {
    const id = `${type}:${key}`;
    const spans = this.spans(id, this.head, valid);
    if (verb === 'create' && spans.length > 0) throw new Refusal(['ALREADY_EXISTS']);
    if (verb === 'create' || verb === 'put') return this.add(id, valid, this.resolve(id, values));
    if (spans.length === 0) throw new Refusal(['NOT_FOUND']);
    for (const span of spans) {
      const content = verb === 'delete' ? null : this.resolve(id, values, span.row.content!);
      this.add(id, valid && span.valid, content);
    }
  }

  private resolve(id: string, values: Content, before: Content = {}): Content {
    const valueOf = (field: string) => {
      const value = values[field];
      if (value === undefined) return before[field] ?? null;
      if (value && field === 'rate') return { key: value, pinnedVersion: null };
      if (!value || !['billed', 'quoted'].includes(field)) return value;
      const target = this.at(
        `Rate:${value}`,
        field === 'billed' ? (values.startsAt ?? before.startsAt) : NOW,
      );
      if (!target) throw new Refusal(['NOT_FOUND']);
      return { key: value, pinnedVersion: target.version };
    };
    return Object.fromEntries(fieldsOf(id).map((field) => [field, valueOf(field)]));
  }

  private add(id: string, valid: Valid, content: Content | null): void {
    if (instantsOf(valid).every((at) => same(this.at(id, at)?.content ?? null, content))) return;
    const state = this.commits.at(-1)!;
    const version = this.log.filter((row) => row.id === id).length + 1;
    const row = { id, version, commit: this.head, valid, content, replaced: state[id] ?? {} };
    this.log.push(row);
    state[id] = {
      ...state[id],
      ...Object.fromEntries(instantsOf(valid).map((at) => [at, content ? row : undefined])),
    };
  }

  private brokenRules(): string[] {
    const codes: string[] = [];
    const written = this.log.filter(({ commit }) => commit === this.head);
    for (const at of INSTANTS) {
      const held = idsOf('Rate').flatMap((id) => this.at(id, at)?.content!.code ?? []);
      if (new Set(held).size < held.length) codes.push('UNIQUE_VIOLATION');
      // A follower without valid time needs its target from now on.
      for (const id of [...idsOf('Offer'), ...(at >= NOW ? idsOf('Visit') : [])]) {
        const follower = this.at(id, at);
        const target = follower?.content!.rate && `Rate:${follower.content!.rate.key}`;
        if (!target || this.at(target, at)) continue;
        if (written.includes(follower!)) codes.push('NOT_FOUND');
        if (written.some((row) => row.id === target && !row.content)) codes.push('STILL_REFERENCED');
      }
    }
    return codes;
  }
}
