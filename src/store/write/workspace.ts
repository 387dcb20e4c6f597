import type { Access } from '../../model/access';
import type { Entity } from '../../model/entity';
import type { Limits } from '../../model/limits';
import type { Model } from '../../model/model';
import { later, type Instant } from '../../time/instant';
import type { SealedVersion } from '../chain/seal';
import type { Queryable } from '../database';
import { groupBy } from '../group-by';
import { Reader } from '../read/reader';
import type { CommitRow, VersionRow } from '../rows';
import type { LockedSpace } from '../space-lock';
import type { Transaction } from '../transaction';
import { layoutsAt, type Layout, type Layouts } from './carried';
import { recordsOf, type Change } from './change';
import { insertCommits } from './insert-commits';
import { insertVersions } from './insert-versions';
import { Receipts } from './receipts';
import { idOf, type RecordName, type RecordState } from './record-state';
import { selectStates } from './select-states';

/**
 * A locked space, as the commits of one group have left it so far. They are planned in memory, one on top
 * of the other, and stored together, so a group takes no more statements than its largest member would.
 */
export class Workspace {
  /** The records that accepted commits have changed, which the database does not show yet. */
  readonly written = new Map<string, RecordState>();
  versions: SealedVersion[] = [];
  /** The same versions, before they were sealed. */
  planned: VersionRow[] = [];
  readonly receipts: Receipts;
  private layouts: Layouts | undefined;
  private mustCommit = false;
  private readonly stored = new Map<string, RecordState>();
  private readonly commits: CommitRow[] = [];

  constructor(
    readonly transaction: Transaction,
    readonly model: Model,
    readonly limits: Limits,
    readonly space: string,
    public head: LockedSpace,
  ) {
    this.receipts = new Receipts(transaction, space);
  }

  /** Reads within the transaction, with a commit's time as now. It sees only what has been stored. */
  reader(access: Access, now: Instant): Reader {
    return new Reader(this.transaction, this.model, this.limits, this.space, access, () =>
      Promise.resolve({ ...this.head, now }),
    );
  }

  /** Loads the records that some changes write or refer to, and their writes' receipts. */
  async loadFor(changes: readonly Change[]): Promise<void> {
    await this.receipts.load(changes.flatMap(({ receiptId }) => receiptId ?? []));
    await this.load(recordsOf(changes));
  }

  async load(records: readonly RecordName[]): Promise<void> {
    this.layouts ??= await layoutsAt(this.transaction, this.model, this.head.shape);
    const missing = records.filter((record) => !this.stored.has(idOf(record)));
    if (missing.length > 0)
      this.remember(await selectStates(this.transaction, this.space, this.layouts, missing));
  }

  /** Takes records that were read under the lock. */
  remember(states: readonly RecordState[]): void {
    for (const state of states) this.stored.set(idOf(state), state);
  }

  /** Known once anything has been loaded. */
  layoutOf(entity: Entity): Layout {
    return this.layouts!.get(entity)!;
  }

  state(record: RecordName): RecordState {
    const id = idOf(record);
    const state = this.written.get(id) ?? this.stored.get(id);
    if (!state) throw new Error(`${id} was planned before it was loaded.`);
    return state;
  }

  /** Takes over a draft's work. After this, a refusal must end the transaction. */
  absorb(
    states: Iterable<RecordState>,
    planned: readonly VersionRow[],
    versions: readonly SealedVersion[],
  ): void {
    for (const state of states) this.written.set(idOf(state), state);
    for (const version of planned) this.planned.push(version);
    for (const version of versions) this.versions.push(version);
  }

  /** Makes the transaction durable even if it adds no commit. */
  keep(): void {
    this.mustCommit = true;
  }

  append(commit: CommitRow, backfilling: boolean): void {
    const { number, at, hash } = commit;
    this.commits.push(commit);
    this.keep();
    this.head = {
      ...this.head,
      commit: number,
      at,
      now: later(this.head.now, at),
      backfilling,
      hash,
      provisional: false,
    };
  }

  /** Stores the versions so far, so that SQL can see them. */
  async flush(transaction: Queryable = this.transaction): Promise<void> {
    const { space } = this;
    const changed = groupBy(this.written.values(), ({ entity }) => entity);
    for (const [entity, versions] of groupBy(this.versions, (version) => version.entity)) {
      const records = changed.get(entity)!.map((after) => ({ before: this.stored.get(idOf(after))!, after }));
      await insertVersions(transaction, space, entity, this.layoutOf(entity), versions, records);
      for (const { key } of versions.filter(({ operation }) => operation === 'ERASE')) {
        await transaction.rows({
          text: 'SELECT annals.erase($1, $2, $3), annals.erase_proposed($1, $2, $3)',
          values: [entity.table, space, key],
        });
      }
    }
    for (const [id, state] of this.written) this.stored.set(id, state);
    this.written.clear();
    this.versions = [];
    this.planned = [];
  }

  /** Drops the records that were loaded. Nothing may be waiting for a flush. */
  forget(): void {
    this.stored.clear();
  }

  /** Stores the group's work and ends the transaction. With nothing to keep, it is left to roll back. */
  async commit(): Promise<void> {
    if (!this.mustCommit) return;
    await this.receipts.store();
    await this.flush(this.transaction.ahead);
    if (this.commits.length > 0)
      await insertCommits(this.transaction.ahead, this.space, this.commits, this.head);
    await this.transaction.commit();
  }
}
