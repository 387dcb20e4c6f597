import { forbidden, type Access } from '../../model/access';
import type { Content } from '../../model/content';
import type { Field } from '../../model/entity';
import type { Json } from '../../model/json';
import type { Reader } from '../read/reader';
import { timelineAfter } from '../read/select-timelines';
import type { Change, WantedReference } from '../write/change';
import { selectUnseen } from '../write/check-access';
import type { Draft } from '../write/draft';
import { findConflicts } from '../write/find-conflicts';
import { periodOf } from '../write/plan-change';
import { idOf } from '../write/record-state';
import { requirePending } from './decide';
import { outdated, selectProposedChanges, toChange } from './proposed-changes';

/** A pending proposal's changes, if the draft's caller sees all that they write and none of that has moved. */
export async function deriveProposed(draft: Draft, id: number): Promise<Change[]> {
  const { workspace, access } = draft;
  const reader = draft.reader();
  await requirePending(draft, id);
  const proposed = await selectProposedChanges(reader, id);
  const changes = proposed.map((each) => toChange(workspace.model, each));
  await workspace.load(changes);

  const stored = changes.filter((change) => workspace.state(change).version > 0);
  if (!changes.every((change) => seesAll(access, change)) || (await selectUnseen(reader, stored)).length > 0)
    throw forbidden(
      `Proposal ${id} changes what you may not see. Ask someone who sees all of it to review it.`,
    );

  // All are compared before any is applied, since a proposal may change one record twice.
  const moves = await Promise.all(
    changes.map((change, at) => findMove(draft, reader, change, proposed[at]!.base)),
  );
  const move = moves.find((each) => each !== undefined);
  if (move) throw move;
  return changes;
}

function seesAll(access: Access, change: Change): boolean {
  return writtenFields(change).every((field) => access.sees(field));
}

function writtenFields({ verb, entity, values, keeps }: Change): readonly Field[] {
  if (verb === 'delete') return entity.fields;
  return entity.fields.filter(
    (field) => values[field.name] !== undefined || (verb === 'put' && !keeps?.includes(field)),
  );
}

/** An update depends on the fields that it sets, and any other change on the whole record. */
async function findMove(
  draft: Draft,
  reader: Reader,
  change: Change,
  base: number,
): Promise<Error | undefined> {
  const { version, timeline } = draft.state(change);
  if (version === base) return undefined;
  const recordId = idOf(change);
  const details = { recordId, currentVersion: version };
  if (change.verb !== 'update') return outdated(`${recordId} has changed since it was proposed`, details);

  const period = periodOf(change, draft.at);
  const conflicts = findConflicts(writtenFields(change), period, {
    base: await timelineAfter(reader, change.entity, { key: change.key, version: base, period }),
    theirs: timeline,
    yours: () => contentOf(change),
  });
  if (conflicts.length === 0) return undefined;
  const fields = conflicts.map(({ field }) => field);
  return outdated(`${recordId} has changed in ${fields.join(', ')} since it was proposed`, {
    ...details,
    fields,
  });
}

function contentOf(change: Change): Content {
  return Object.fromEntries(
    writtenFields(change).map(({ name, kind }) => {
      const value = change.values[name];
      if (kind === 'value' || !value) return [name, value as Json];
      const { key, version } = value as WantedReference;
      return [name, { key, pinnedVersion: version ?? null }];
    }),
  );
}
