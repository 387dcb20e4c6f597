import type { ChangeSet } from '../library/change-set';
import type { Collect } from '../library/writes';
import { badInput } from '../model/errors';
import type { Model } from '../model/model';
import type { CommitOptions } from '../store/write/commit-details';
import { atChange } from '../store/write/draft';
import {
  inputType,
  optional,
  required,
  resolved,
  type OutputField,
  type OutputFields,
  type Slots,
} from './define';
import { typesOf } from './entity-types';
import { writesOf, type EntityWrite, type WriteArgs } from './entity-writes';
import { historyMutations, repinMutations } from './history-mutations';
import { COMMIT_ARG, CommitPayload } from './write-types';

export type ChangeArg = Readonly<Record<string, WriteArgs | null>>;

/** The argument that lists changes, and the way to hand them to the library. */
interface ChangeList {
  readonly args: Slots;
  readonly collect: (changes: readonly ChangeArg[]) => Collect;
}

const changeLists = new WeakMap<Model, ChangeList>();

export function mutationsOf(model: Model): OutputFields {
  const { entities } = model;
  const mutations: Record<string, OutputField> = {};
  for (const entity of entities) {
    for (const { name, description, args, apply } of writesOf(entity)) {
      mutations[name] = resolved(
        required(() => typesOf(entity).payload, description),
        { ...args, ...COMMIT_ARG },
        (_, given: WriteArgs, session) => apply(session, given),
      );
    }
  }

  const { args, collect } = changeListOf(model);
  mutations.commitChanges = resolved(
    required(() => CommitPayload, 'Writes several changes as one commit: all of them, or none.'),
    { ...args, ...COMMIT_ARG },
    (_, { changes, commit }: { changes: ChangeArg[]; commit?: CommitOptions | null }, session) =>
      session.commitChanges(collect(changes), commit ?? {}),
  );
  return { ...mutations, ...repinMutations(entities), ...historyMutations };
}

/** Made once for each model, since a schema can have only one type named Change. */
export function changeListOf(model: Model): ChangeList {
  const known = changeLists.get(model);
  if (known) return known;
  const writes = new Map(model.entities.flatMap(writesOf).map((write) => [write.name, write]));
  const changeType = inputType(
    'Change',
    'One write in a commit. Set exactly one field.',
    Object.fromEntries(
      [...writes].map(([name, write]) => [name, optional(() => write.changeType, write.description)]),
    ),
  );
  const list: ChangeList = {
    args: { changes: required(() => [changeType], 'Applied in order, each on top of the last.') },
    collect: (changes) => (set) => {
      listChanges(writes, changes, set);
    },
  };
  changeLists.set(model, list);
  return list;
}

function listChanges(
  writes: ReadonlyMap<string, EntityWrite>,
  changes: readonly ChangeArg[],
  set: ChangeSet,
): void {
  changes.forEach((change, index) => {
    try {
      const [only, ...more] = Object.entries(change).filter(([, args]) => args !== null);
      if (!only || more.length > 0) throw badInput('Set exactly one field of each change.');
      writes.get(only[0])!.apply(set, only[1]!);
    } catch (error) {
      throw atChange(index, error);
    }
  });
}
