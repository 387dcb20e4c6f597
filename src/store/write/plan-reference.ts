import type { Content, StoredReference } from '../../model/content';
import type { Relation } from '../../model/entity';
import { AnnalsError } from '../../model/errors';
import { pinTime } from '../../model/pin-time';
import { valueAt } from '../../time/timeline';
import type { WantedReference } from './change';
import type { Known } from './known';
import { idOf, type RecordName } from './record-state';

/** Chooses the version that a pin takes. Whether a followed record exists is checked when the commit ends. */
export function planReference(
  relation: Relation,
  { key, pin, version, allowStale, keepsPin }: WantedReference,
  before: StoredReference | null,
  owner: Content,
  known: Known,
): StoredReference {
  if (keepsPin && version === undefined && before?.key === key) return before;
  if (!pin) return { key, pinnedVersion: null };
  if (before?.key === key && before.pinnedVersion === version) return before;

  const target = known.state({ entity: relation.target, key });
  if (target.timeline.length === 0) throw missingTarget(relation, key, 'does not exist');
  if (version !== undefined && version > target.version)
    throw missingTarget(relation, key, `has no version ${version}`);
  if (version !== undefined && allowStale) return { key, pinnedVersion: version };

  const when = pinTime(relation, owner, known.at);
  const fresh = valueAt(target.timeline, when)?.version;
  if (fresh === undefined) throw missingTarget(relation, key, `has no version in force at ${when}`);
  if (version === undefined || version === fresh) return { key, pinnedVersion: fresh };

  const recordId = idOf(target);
  throw new AnnalsError(
    'STALE_REFERENCE',
    `${relation.owner.name}.${relation.name}: version ${version} of ${recordId} is stale, as a fresh pin ` +
      `would take version ${fresh}. Leave out the version, or pass allowStale.`,
    { field: relation.name, recordId, currentVersion: fresh },
  );
}

export function missingTarget(
  relation: Relation,
  key: string,
  problem: string,
  owner?: RecordName,
): AnnalsError {
  const recordId = idOf({ entity: relation.target, key });
  const message = `${relation.owner.name}.${relation.name}: ${recordId} ${problem}. Write it first, or refer to another.`;
  return new AnnalsError('NOT_FOUND', message, {
    field: relation.name,
    recordId,
    referencedBy: owner && idOf(owner),
  });
}
