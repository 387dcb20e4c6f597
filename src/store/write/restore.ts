import { referenceIn, type Content } from '../../model/content';
import type { Field } from '../../model/entity';
import type { Period } from '../../time/period';
import { parseFieldValue, type Change, type Verb } from './change';
import type { RecordName } from './record-state';

/** A change that gives fields the values that they once had, pins included, however stale those now are. */
export function restoring(
  verb: Verb,
  { entity, key }: RecordName,
  period: Period,
  fields: readonly Field[],
  content: Content,
): Change {
  const values = fields.map((field) => {
    const reference = field.kind === 'relation' && referenceIn(content, field);
    if (!reference) return [field.name, parseFieldValue(field, content[field.name])] as const;
    const version = reference.pinnedVersion ?? undefined;
    return [
      field.name,
      { key: reference.key, pin: version !== undefined, version, allowStale: true },
    ] as const;
  });
  const valid = { from: period.from, to: period.to ?? undefined };
  return {
    verb,
    entity,
    key,
    values: Object.fromEntries(values),
    expectedVersion: undefined,
    valid,
    restores: true,
  };
}
