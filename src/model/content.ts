import { trimDecimal } from './decimal';
import type { Entity, Field, Relation } from './entity';
import { canonicalJson, type Json } from './json';

/** What a relation stores. */
export type StoredReference = { readonly key: string; readonly pinnedVersion: number | null };

/** What one version says: a value for every field, by name, spelled as the API spells it. */
export type Content = Readonly<Record<string, Json>>;

export function referenceIn(content: Content, relation: Relation): StoredReference | null {
  return content[relation.name] as StoredReference | null;
}

/** Text that is equal just when two values of a field are: `1.50` is `1.5`, and JSON keys have no order. */
export function identityOf(field: Field, value: Json): string {
  const isDecimal = field.kind === 'value' && field.type === 'decimal' && typeof value === 'string';
  return isDecimal ? trimDecimal(value) : canonicalJson(value);
}

export function sameValue(field: Field, a: Json = null, b: Json = null): boolean {
  return a === b || (a !== null && b !== null && identityOf(field, a) === identityOf(field, b));
}

/** The fields that differ. A record that does not exist has null in every field. */
export function changedFields(entity: Entity, before: Content | null, after: Content | null): Field[] {
  return entity.fields.filter((field) => !sameValue(field, before?.[field.name], after?.[field.name]));
}
