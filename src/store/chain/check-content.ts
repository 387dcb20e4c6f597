import type { Json } from '../../model/json';
import { canonicalContent, digestOf } from './canonical';
import { Damage } from './damage';
import type { StoredColumn } from './stored-tables';
import type { LoggedVersion } from './version-log';

type Checked = Omit<LoggedVersion, 'ordinal' | 'changed' | 'from' | 'to'>;

/** Checks a version's content against its digest, under the shape of its commit. */
export function checkContent(logged: Checked, shape: number): void {
  const { stored, version, operation, salt, digest, values } = logged;
  const damage = (what: string): Damage => new Damage(logged, `Version ${version} ${what}.`);
  const covered = stored.covered.get(shape);
  if (!covered) throw damage(`is in a table that its commit's shape, ${shape}, does not have`);

  if (salt === null) {
    if (values.every((value) => value === null)) return;
    throw damage(digest === null ? 'is a tombstone, yet holds content' : 'holds content without a salt');
  }
  if (operation === 'DELETE' || operation === 'ERASE') throw damage('is a tombstone, yet holds a salt');

  const cells: Record<string, Json> = {};
  for (const [index, column] of stored.columns.entries()) {
    const value = values[index];
    if (value === undefined) throw damage(`has a value in "${column.name}" that Annals never stores`);
    if (covered.all.has(column.name)) cells[column.name] = value;
    else if (value !== null && !isFill(column, value)) {
      throw damage(`has a value in "${column.name}", a column that its commit's shape does not have`);
    }
  }
  if (digestOf(salt, canonicalContent(cells, covered.json)) !== digest) {
    throw damage('does not match its digest');
  }
}

/** Compares canonical text, as the column may have been widened since it was filled. */
function isFill({ name, type, fill = null }: StoredColumn, value: Json): boolean {
  const json = new Set(type === 'json' ? [name] : []);
  return canonicalContent({ [name]: value }, json) === canonicalContent({ [name]: fill }, json);
}
