import { Access } from '../model/access';
import { canPin, type Entity } from '../model/entity';
import { badInput, parsing } from '../model/errors';
import { fieldNamed } from '../model/model';
import { checkFilter } from '../store/read/check-filter';
import { parseChange, parseMerge, parseValid, parseVersion, type Change } from '../store/write/change';
import type { CommitOptions } from '../store/write/commit-details';
import { deriveRepin } from '../store/write/derive-repin';
import { deriveRevert } from '../store/write/derive-revert';
import { deriveUndo } from '../store/write/derive-undo';
import type { Write } from '../store/write/plan-commit';
import { parseCommitNumber } from '../time/as-of';
import type { Binding } from './binding';
import { ChangeSet, type ChangeOptions, type PeriodOptions } from './change-set';
import { auditedResult, auditRefusal, recordResult, type CommitResult, type RecordResult } from './results';

export type Collect = (changes: ChangeSet) => unknown;

export async function writeOne<T>(
  binding: Binding,
  collect: Collect,
  options: CommitOptions,
): Promise<RecordResult<T>> {
  const changes = collectChanges(binding, collect);
  const [reader, written] = await binding
    .write({ changes }, options)
    .catch((error: unknown) => auditRefusal(binding, error));
  return recordResult(reader, changes[0]!, written, Boolean(options.dryRun));
}

export async function writeMany(
  binding: Binding,
  collect: Collect,
  options: CommitOptions,
): Promise<CommitResult> {
  const writing = binding.write({ changes: collectChanges(binding, collect) }, options);
  return auditedResult(...(await writing.catch((error: unknown) => auditRefusal(binding, error))));
}

export async function revert(
  binding: Binding,
  id: string,
  toVersion: number,
  options: ChangeOptions & CommitOptions,
): Promise<CommitResult> {
  const { entity, key, view } = binding.byId(id);
  const expectedVersion = options.expectedVersion ?? view?.version;
  const asked = parseChange('update', entity, { key, values: {}, valid: options.valid, expectedVersion });
  parseMerge('revert', options);
  const version = parseVersion('toVersion', toVersion);
  const request = ['revert', entity.name, key, version, asked.expectedVersion, asked.valid];
  return writeDerived(binding, request, (reader) => deriveRevert(reader, asked, version), options);
}

export async function revertCommit(
  binding: Binding,
  given: number,
  options: CommitOptions,
): Promise<CommitResult> {
  const number = parsing('number', () => parseCommitNumber(given));
  return writeDerived(
    binding,
    ['revertCommit', number],
    (reader, draft) => deriveUndo(draft.reader(Access.ALL), reader, number),
    options,
  );
}

export async function repin(
  binding: Binding,
  entity: Entity,
  name: string,
  where: unknown,
  options: PeriodOptions & CommitOptions,
): Promise<CommitResult> {
  const relation = fieldNamed(entity, name);
  if (relation.kind !== 'relation' || !canPin(relation)) {
    throw badInput(`${entity.name}.${name} never pins. Name a pinned or selective relation.`);
  }
  checkFilter(binding.store.limits, entity, where);
  const valid = parseValid(entity, options.valid);
  const request = ['repin', entity.name, name, where, valid];
  return writeDerived(binding, request, (reader) => deriveRepin(reader, relation, where, valid), options);
}

export async function erase(binding: Binding, id: string, options: CommitOptions): Promise<CommitResult> {
  binding.access.require('admin', 'erase');
  if (!options.reason?.trim())
    throw badInput('reason: an erasure cannot be undone, so say why it is needed.');
  const { entity, key, view } = binding.byId(id);
  // Alone, so that no neighbour pins a version in the moment before its content goes.
  return writeDerived(
    binding,
    ['erase', entity.name, key, view?.version],
    () => Promise.resolve([parseChange('erase', entity, { key, expectedVersion: view?.version })]),
    options,
  );
}

async function writeDerived(
  binding: Binding,
  request: readonly unknown[],
  derive: Write['derive'],
  options: CommitOptions,
): Promise<CommitResult> {
  return auditedResult(...(await binding.write({ changes: [], request, derive }, options)));
}

export function collectChanges({ model, store }: Binding, collect: Collect): Change[] {
  const changes: Change[] = [];
  if (collect(new ChangeSet(model, store.limits, changes)) instanceof Promise) {
    throw badInput('commitChanges takes a synchronous function. Read what it needs beforehand.');
  }
  return changes;
}
