import type { Model } from '../../model/model';
import { lockIfExists, lockSpace, type LockedSpace } from '../space-lock';
import type { Transaction } from '../transaction';
import { lastLayouts } from './carried';
import type { RecordName, RecordState } from './record-state';
import { selectStates } from './select-states';

/** The early read failed, perhaps on tables that have changed. The work must start again without one. */
export class ReadTooEarly extends Error {}

/**
 * Takes the commit lock and, in the same round trip, reads records as the tables were last known to be laid out.
 * The records are dropped if there was no space to lock, or if its tables have changed.
 */
export async function lockAndRead(
  transaction: Transaction,
  model: Model,
  space: string,
  records: readonly RecordName[],
): Promise<{ head: LockedSpace; states: readonly RecordState[] }> {
  const known = lastLayouts(model);
  const [head, states] = await Promise.all([
    lockIfExists(transaction, space),
    known && selectStates(transaction, space, known.layouts, records).catch(() => undefined),
  ]);
  const holds = head !== undefined && head.shape === known?.shape;
  if (transaction.broken && !holds) throw new ReadTooEarly();
  return { head: head ?? (await lockSpace(transaction, space)), states: (holds && states) || [] };
}
