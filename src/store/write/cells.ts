import { referenceIn, type Content } from '../../model/content';
import type { Entity } from '../../model/entity';
import type { Json } from '../../model/json';

/** Content as its table holds it, by column name. Nulls are left out. */
export function cellsOf(entity: Entity, content: Content | null): Record<string, Json> {
  const cells: Record<string, Json> = {};
  if (!content) return cells;
  for (const field of entity.fields) {
    const value = content[field.name] ?? null;
    if (value === null) continue;
    if (field.kind === 'value') {
      cells[field.column] = value;
    } else {
      const { key, pinnedVersion } = referenceIn(content, field)!;
      cells[`${field.column}_key`] = key;
      if (pinnedVersion !== null) cells[`${field.column}_version`] = pinnedVersion;
    }
  }
  return cells;
}
