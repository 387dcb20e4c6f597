import { sameValue, type Content } from '../../model/content';
import type { Field } from '../../model/entity';
import type { Json } from '../../model/json';
import type { Period } from '../../time/period';
import { gaps, within, type Timeline } from '../../time/timeline';
import type { RecordRow } from '../rows';
import { contentsOver } from './record-state';

export interface Conflict {
  readonly field: string;
  readonly base: Json;
  readonly theirs: Json;
  readonly yours: Json;
}

interface Sides {
  readonly base: Timeline<RecordRow>;
  readonly theirs: Timeline<RecordRow>;
  /** What the patch makes of some content. */
  readonly yours: (before: Content) => Content;
}

/**
 * Three-way comparison by value: a field clashes where theirs is neither the base's nor yours. Each field
 * reports its earliest clash in the period. Where a record does not exist, its fields are null.
 */
export function findConflicts(fields: readonly Field[], period: Period, sides: Sides): Conflict[] {
  const pieces = [
    ...within(sides.theirs, period).map((span) => ({ ...span, theirs: span.value.content })),
    ...gaps(sides.theirs, period).flatMap((gap) =>
      within(sides.base, gap).map((span) => ({ ...span, theirs: null })),
    ),
  ].sort((a, b) => (a.from < b.from ? -1 : 1));
  const triples = pieces.flatMap((piece) => {
    const yours = sides.yours(piece.value.content);
    return contentsOver(sides.base, piece).map((base) => ({ base, theirs: piece.theirs, yours }));
  });

  return fields.flatMap((field) => {
    const valueIn = (content: Content | null): Json => content?.[field.name] ?? null;
    const clash = triples
      .map(({ base, theirs, yours }) => ({
        base: valueIn(base),
        theirs: valueIn(theirs),
        yours: valueIn(yours),
      }))
      .find(({ base, theirs, yours }) => !sameValue(field, theirs, base) && !sameValue(field, theirs, yours));
    return clash ? [{ field: field.name, ...clash }] : [];
  });
}
