import { changedFields } from '../../model/content';
import type { Field } from '../../model/entity';
import type { Period } from '../../time/period';
import { valueAt, type Timeline } from '../../time/timeline';
import type { RecordRow } from '../rows';
import type { Change } from './change';
import type { RecordName } from './record-state';
import { restoring } from './restore';

/** One change that takes part of a commit back. */
export interface Undo {
  readonly change: Change;
  readonly period: Period;
  /** The fields that later commits must have left alone. Null is the whole record. */
  readonly fields: readonly Field[] | null;
}

/** The changes that lead from one timeline back to another, within a period. */
export function planUndo(
  record: RecordName,
  period: Period,
  before: Timeline<RecordRow>,
  after: Timeline<RecordRow>,
): Undo[] {
  const bounds = [...before, ...after].flatMap(({ from, to }) => (to === null ? [from] : [from, to]));
  const inside = bounds.filter((bound) => bound > period.from && (period.to === null || bound < period.to));
  const starts = [period.from, ...new Set(inside.sort())];

  return starts.flatMap((from, index): Undo[] => {
    const piece = { from, to: starts[index + 1] ?? period.to };
    const [was, is] = [valueAt(before, from)?.content, valueAt(after, from)?.content];
    if (!was)
      return is ? [{ change: restoring('delete', record, piece, [], {}), period: piece, fields: null }] : [];
    if (!is)
      return [
        { change: restoring('put', record, piece, record.entity.fields, was), period: piece, fields: null },
      ];
    const fields = changedFields(record.entity, was, is);
    return fields.length > 0
      ? [{ change: restoring('update', record, piece, fields, was), period: piece, fields }]
      : [];
  });
}
