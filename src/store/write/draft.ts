import type { Access } from '../../model/access';
import { sameValue } from '../../model/content';
import type { Entity } from '../../model/entity';
import { AnnalsError } from '../../model/errors';
import type { Instant } from '../../time/instant';
import { overlay, type Timeline } from '../../time/timeline';
import { CommitHasher } from '../chain/canonical';
import { seal } from '../chain/seal';
import type { Reader } from '../read/reader';
import { timelineAfter } from '../read/select-timelines';
import { hasContent, type CommitRow, type RecordRow, type VersionRow } from '../rows';
import { recordsOf, type Change } from './change';
import { admitChange, isRuled, outsideRule, selectUnseen } from './check-access';
import type { CommitDetails } from './commit-details';
import type { Known } from './known';
import { planChange, type Step } from './plan-change';
import { idOf, type RecordName, type RecordState } from './record-state';
import type { Workspace } from './workspace';

export interface NewVersion extends VersionRow, Pick<Step, 'replaced'>, Pick<Change, 'restores'> {}

/** One commit being planned. It changes nothing outside itself until the workspace accepts it. */
export class Draft implements Known {
  readonly number: number;
  /** Its versions, but for those that it has stored and forgotten. */
  versions: NewVersion[] = [];
  /** How many it has in all. */
  size = 0;
  private readonly written = new Map<string, RecordState>();
  /** The stored records that the caller may not see. To their changes, these do not exist. */
  private readonly unseen = new Set<string>();
  private readonly storedBases = new Map<string, Timeline<RecordRow>>();
  private readonly hasher = new CommitHasher();
  private handedOver = 0;

  constructor(
    readonly workspace: Workspace,
    readonly access: Access,
    readonly at: Instant,
  ) {
    this.number = workspace.head.commit + 1;
  }

  state(record: RecordName): RecordState {
    const id = idOf(record);
    if (this.unseen.has(id)) return { entity: record.entity, key: record.key, version: 0, timeline: [] };
    return this.written.get(id) ?? this.workspace.state(record);
  }

  /** The base may be a version that is not stored yet, from this group or this commit. */
  baseOf(change: Change): Timeline<RecordRow> {
    const { entity, key, expectedVersion } = change;
    const stored = this.storedBases.get(baseId(change))!;
    if (!this.written.has(idOf(change)) && !this.workspace.written.has(idOf(change))) return stored;
    return [...this.workspace.planned, ...this.versions]
      .filter((row) => row.entity === entity && row.key === key && row.version <= expectedVersion!)
      .reduce((timeline, row) => overlay(timeline, row.period, hasContent(row) ? row : null), stored);
  }

  /** The records of an entity that differ from what the database shows, by key. */
  unstored(entity: Entity): Map<string, RecordState> {
    const states = [...this.workspace.written.values(), ...this.written.values()];
    return new Map(states.filter((state) => state.entity === entity).map((state) => [state.key, state]));
  }

  /** Plans changes in order, each on top of the last. With `numbered`, an error says which one it is about. */
  async apply(changes: readonly Change[], numbered: boolean): Promise<void> {
    await this.workspace.loadFor(changes);
    if (changes.some((change) => isRuled(this.access, change))) {
      const stored = recordsOf(changes).filter((record) => this.workspace.state(record).version > 0);
      for (const id of await selectUnseen(this.reader(), stored)) this.unseen.add(id);
    }
    await this.loadBases(changes.filter(({ merge }) => merge));
    changes.forEach((change, index) => {
      try {
        const creates = change.verb === 'create' || change.verb === 'put';
        if (creates && this.unseen.has(idOf(change))) throw outsideRule(idOf(change));
        for (const step of planChange(admitChange(this.access, change), this)) this.add(change, step);
      } catch (error) {
        throw numbered ? atChange(index, error) : error;
      }
    });
  }

  reader(access = this.access): Reader {
    return this.workspace.reader(access, this.at);
  }

  /** Seals the versions so far and gives them to the workspace. */
  handOver(): void {
    const planned = this.versions.slice(this.handedOver);
    const sealed = seal(planned);
    for (const version of sealed) this.hasher.add(version);
    this.workspace.absorb(this.written.values(), planned, sealed);
    this.written.clear();
    this.handedOver = this.versions.length;
  }

  /** Frees all that has been stored. It keeps in view only `stored`, versions of its own that were read back. */
  forget(stored: NewVersion[] = []): void {
    this.versions = stored;
    this.handedOver = stored.length;
    this.workspace.forget();
  }

  /** Makes this the space's next commit. */
  accept({ author, approver = null, reason, metadata, at: backfill }: CommitDetails): CommitRow {
    const { space, head } = this.workspace;
    const { number, at } = this;
    this.handOver();
    const hash = this.hasher.finish({
      space,
      number,
      at,
      author,
      approver,
      reason,
      metadata,
      shape: head.shape,
      previous: head.hash,
    });
    const commit = { number, at, author, approver, reason, metadata, hash };
    this.workspace.append(commit, backfill !== undefined);
    return commit;
  }

  private async loadBases(merges: readonly Change[]): Promise<void> {
    if (merges.length === 0) return;
    const reader = this.reader();
    await Promise.all(
      merges.map(async (change) => {
        const { entity, key, expectedVersion, valid } = change;
        const period = { from: valid.from ?? this.at, to: valid.to ?? null };
        const base = await timelineAfter(reader, entity, { key, version: expectedVersion!, period });
        this.storedBases.set(baseId(change), base);
      }),
    );
  }

  private add({ entity, key, restores }: Change, step: Step): void {
    const state = this.state({ entity, key });
    const { operation, period, content, replaced } = step;
    // Spelled out, since V8 makes a spread with further members many times slower.
    const row: NewVersion = {
      operation,
      period,
      content,
      replaced,
      entity,
      key,
      restores,
      version: state.version + 1,
      commit: this.number,
      ordinal: ++this.size,
      changed: entity.fields.filter((field) =>
        replaced.some((before) => !sameValue(field, before?.[field.name], content?.[field.name])),
      ),
    };
    const timeline = overlay(state.timeline, period, hasContent(row) ? row : null);
    this.versions.push(row);
    this.written.set(idOf(row), {
      entity,
      key,
      version: row.version,
      timeline,
      erased: operation === 'ERASE',
    });
  }
}

function baseId(change: Change): string {
  return JSON.stringify([idOf(change), change.expectedVersion, change.valid]);
}

/** Says which of a commit's changes an error is about. */
export function atChange(index: number, error: unknown): unknown {
  if (!(error instanceof AnnalsError)) return error;
  return new AnnalsError(error.code, `changes[${index}]: ${error.message}`, {
    ...error.details,
    change: index,
  });
}
