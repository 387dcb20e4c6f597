import type { Model } from '../../model/model';
import { later, type Instant } from '../../time/instant';
import type { Transaction } from '../database';
import { groupBy } from '../group-by';
import { Reader } from '../read/reader';
import type { CommitRow, VersionRow } from '../rows';
import type { LockedSpace } from '../space-lock';
import type { Change, WantedReference } from './change';
import type { Draft } from './draft';
import { insertCommits } from './insert-commits';
import { insertVersions } from './insert-versions';
import { idOf, type RecordName, type RecordState } from './record-state';
import { selectStates } from './select-states';

/**
 * A locked space, as the commits of one group have left it so far. They are planned in memory, one on top
 * of the other, and stored together, so a group takes no more statements than its largest member would.
 */
export class Workspace {
  /** The records that accepted commits have changed, which the database does not show yet. */
  readonly written = new Map<string, RecordState>();
  readonly versions: VersionRow[] = [];
  private readonly stored = new Map<string, RecordState>();
  private readonly commits: CommitRow[] = [];

  constructor(
    readonly transaction: Transaction,
    readonly model: Model,
    readonly space: string,
    public head: LockedSpace,
  ) {}

  /** Reads within the transaction, with a commit's time as now. It sees only what has been stored. */
  reader(now: Instant): Reader {
    return new Reader(this.transaction, this.model, this.space, () => Promise.resolve({ ...this.head, now }));
  }

  /** Loads the records that some changes write or refer to. */
  loadFor(changes: readonly Change[]): Promise<void> {
    return this.load(
      changes.flatMap((change) => [
        change,
        ...change.entity.relations.flatMap(({ name, target }) => {
          const wanted = change.values[name] as WantedReference | null | undefined;
          return wanted ? [{ entity: target, key: wanted.key }] : [];
        }),
      ]),
    );
  }

  async load(records: readonly RecordName[]): Promise<void> {
    const missing = records.filter((record) => !this.stored.has(idOf(record)));
    for (const [entity, names] of groupBy(missing, (record) => record.entity)) {
      const keys = [...new Set(names.map(({ key }) => key))];
      for (const state of await selectStates(this.transaction, this.space, entity, keys)) {
        this.stored.set(idOf(state), state);
      }
    }
  }

  state(record: RecordName): RecordState {
    const id = idOf(record);
    const state = this.written.get(id) ?? this.stored.get(id);
    if (!state) throw new Error(`${id} was planned before it was loaded.`);
    return state;
  }

  accept(draft: Draft, commit: CommitRow, backfilled: boolean): void {
    for (const [id, state] of draft.written) this.written.set(id, state);
    for (const version of draft.versions) this.versions.push(version);
    this.commits.push(commit);
    this.head = {
      commit: commit.number,
      at: commit.at,
      now: later(this.head.now, commit.at),
      backfilling: backfilled,
    };
  }

  /** Stores the accepted commits and ends the transaction. With none, it is left to roll back. */
  async commit(): Promise<void> {
    if (this.commits.length === 0) return;
    const changed = groupBy(this.written.values(), ({ entity }) => entity);
    for (const [entity, versions] of groupBy(this.versions, (version) => version.entity)) {
      const records = changed.get(entity)!.map((after) => ({ before: this.stored.get(idOf(after))!, after }));
      await insertVersions(this.transaction, this.space, entity, versions, records);
    }
    await insertCommits(this.transaction, this.space, this.commits, this.head);
    await this.transaction.commit();
  }
}
