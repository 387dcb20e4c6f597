import { AnnalsError, badInput } from '../../model/errors';
import type { Reader } from '../read/reader';
import type { Change } from './change';
import { requireWhole } from './check-access';
import { idOf } from './record-state';
import { restoring } from './restore';

/** Puts an old version's content back, by default over that version's own period. */
export async function deriveRevert(
  reader: Reader,
  asked: Pick<Change, 'entity' | 'key' | 'expectedVersion' | 'valid'>,
  toVersion: number,
): Promise<Change[]> {
  const { entity, key, expectedVersion, valid } = asked;
  const recordId = idOf(asked);
  requireWhole(reader.access, entity);
  const row = await reader.version(entity, key, toVersion);
  if (!row) {
    throw new AnnalsError('NOT_FOUND', `${recordId} has no version ${toVersion}. Its history lists them.`, {
      recordId,
    });
  }
  if (!row.content) {
    throw badInput(
      `Version ${toVersion} of ${recordId} has no content. Revert to another, or delete the record.`,
    );
  }
  const change = restoring('put', asked, row.period, entity.fields, row.content);
  return [{ ...change, expectedVersion, valid: (valid.from ?? valid.to) ? valid : change.valid }];
}
