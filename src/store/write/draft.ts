import { sameValue } from '../../model/content';
import type { Entity } from '../../model/entity';
import { AnnalsError } from '../../model/errors';
import type { Instant } from '../../time/instant';
import { overlay } from '../../time/timeline';
import { hasContent, type VersionRow } from '../rows';
import type { Change } from './change';
import { planChange, type Known, type Step } from './plan-change';
import { idOf, type RecordName, type RecordState } from './record-state';
import type { Workspace } from './workspace';

export interface NewVersion extends VersionRow, Pick<Step, 'replaced'>, Pick<Change, 'restores'> {}

/** One commit being planned. It changes nothing outside itself until the workspace accepts it. */
export class Draft implements Known {
  readonly number: number;
  readonly versions: NewVersion[] = [];
  readonly written = new Map<string, RecordState>();

  constructor(
    readonly workspace: Workspace,
    readonly at: Instant,
  ) {
    this.number = workspace.head.commit + 1;
  }

  state(record: RecordName): RecordState {
    return this.written.get(idOf(record)) ?? this.workspace.state(record);
  }

  /** The records of an entity that differ from what the database shows, by key. */
  unstored(entity: Entity): Map<string, RecordState> {
    const states = [...this.workspace.written.values(), ...this.written.values()];
    return new Map(states.filter((state) => state.entity === entity).map((state) => [state.key, state]));
  }

  /** Plans changes in order, each on top of the last. With `numbered`, an error says which one it is about. */
  async apply(changes: readonly Change[], numbered: boolean): Promise<void> {
    await this.workspace.loadFor(changes);
    changes.forEach((change, index) => {
      try {
        for (const step of planChange(change, this)) this.add(change, step);
      } catch (error) {
        throw numbered ? atChange(index, error) : error;
      }
    });
  }

  private add({ entity, key, restores }: Change, step: Step): void {
    const state = this.state({ entity, key });
    const row: NewVersion = {
      ...step,
      entity,
      key,
      restores,
      version: state.version + 1,
      commit: this.number,
      ordinal: this.versions.length + 1,
      changed: entity.fields.filter((field) =>
        step.replaced.some((before) => !sameValue(field, before?.[field.name], step.content?.[field.name])),
      ),
    };
    const timeline = overlay(state.timeline, step.period, hasContent(row) ? row : null);
    this.versions.push(row);
    this.written.set(idOf(row), { entity, key, version: row.version, timeline });
  }
}

/** Says which of a commit's changes an error is about. */
export function atChange(index: number, error: unknown): unknown {
  if (!(error instanceof AnnalsError)) return error;
  return new AnnalsError(error.code, `changes[${index}]: ${error.message}`, {
    ...error.details,
    change: index,
  });
}
