import { Access, forbidden } from '../../model/access';
import type { Entity } from '../../model/entity';
import { groupBy } from '../group-by';
import type { Reader } from '../read/reader';
import type { Change } from './change';
import { idOf, type RecordName } from './record-state';

/** Refuses to set a restricted field, and makes a put leave those as they are. */
export function admitChange(access: Access, change: Change): Change {
  const keeps = access.hiddenFields(change.entity);
  if (keeps.length === 0) return change;
  for (const field of keeps) if (change.values[field.name] !== undefined) access.requireField(field);
  return { ...change, keeps };
}

/** Refuses to write an entity that requires approval. An erasure passes, and an import adds its own parts. */
export function admitDirect(changes: readonly Change[]): readonly Change[] {
  const refused = changes.find(({ entity, verb }) => entity.requiresApproval && verb !== 'erase');
  if (!refused) return changes;
  throw forbidden(
    `Changes to ${refused.entity.name} require approval. Send them with proposeChanges, for another writer to approve.`,
  );
}

/** Bringing old content back would write fields that the caller cannot see. */
export function requireWhole(access: Access, entity: Entity): void {
  const [hidden] = access.hiddenFields(entity);
  if (!hidden) return;
  throw forbidden(
    `Reverting a ${entity.name} needs the right to ${hidden.name}. Update the other fields instead.`,
  );
}

/** Whether an entity's rule bears on a change, for its record or for one that it refers to. */
export function isRuled(access: Access, { entity }: Change): boolean {
  try {
    return [entity, ...entity.relations.map(({ target }) => target)].some((each) => access.ruleFor(each));
  } catch {
    // The queue asks this, and must outlive a rule that throws. Planning asks again, and fails that write alone.
    return true;
  }
}

/** The ids of those stored records that the reader's caller may not see. */
export async function selectUnseen(reader: Reader, records: readonly RecordName[]): Promise<string[]> {
  const unseen: string[] = [];
  for (const [entity, names] of groupBy(records, (record) => record.entity)) {
    if (!reader.access.ruleFor(entity)) continue;
    const firsts = await Promise.all(names.map(({ key }) => reader.version(entity, key, 1)));
    for (const [index, name] of names.entries()) if (!firsts[index]) unseen.push(idOf(name));
  }
  return unseen;
}

export function outsideRule(recordId: string): Error {
  return forbidden(`${recordId} would be outside the records that you may write. Check its key and fields.`);
}
