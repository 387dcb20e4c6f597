import { sameValue, type Content } from './content';
import type { Field } from './entity';
import type { Json } from './json';

export interface FieldChange {
  readonly field: string;
  readonly before: Json;
  readonly after: Json;
}

/**
 * What a version changed. With valid time it can replace several spans, so `replaced` lists them in order,
 * with null for any gaps, and each field reports the earliest value that differed.
 */
export function fieldChanges(
  fields: readonly Field[],
  replaced: readonly (Content | null)[],
  content: Content | null,
): FieldChange[] {
  return fields.flatMap((field) => {
    const after = content?.[field.name] ?? null;
    const before = replaced
      .map((each) => each?.[field.name] ?? null)
      .find((each) => !sameValue(field, each, after));
    return before === undefined ? [] : [structuredClone({ field: field.name, before, after })];
  });
}
