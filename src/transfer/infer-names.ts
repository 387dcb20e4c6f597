import { checkNames } from '../model/check-names';
import type { Entity } from '../model/entity';
import { SetupError } from '../model/errors';
import { lowerFirst, pluralOf, snakeCase, upperFirst } from '../model/naming';
import { looseName } from './source';

const MAX_LENGTH = 36;

/** Refuses a name that no entity could have. */
export function checkEntityName(name: string): void {
  if (!/^[A-Z][A-Za-z\d]*$/.test(name) || /^(Json|Stored|VersionedEntity|VersionedRecord)$/.test(name)) {
    throw new SetupError(
      `"${name}" cannot name an entity. Use letters and digits, with a capital first, as in Product.`,
    );
  }
  checkNames([sketch(name, [])]);
}

/** A field's name for each column. A column that is already named like a field keeps its name. */
export function fieldNames(columns: readonly string[], key: string): Map<string, string> {
  const names = new Map<string, string>();
  const taken = new Set([looseName(key)]);
  const isFree = (name: string): boolean => !taken.has(looseName(name)) && isAllowed(name);
  const claim = (column: string, name: string): void => {
    names.set(column, name);
    taken.add(looseName(name));
  };
  for (const column of columns) if (camelCase(column) === column && isFree(column)) claim(column, column);
  for (const column of columns.filter((each) => !names.has(each))) {
    const stem = camelCase(column);
    const base = isAllowed(stem) ? stem : `${stem}Value`;
    let name = base;
    for (let count = 2; !isFree(name) || (name !== column && columns.includes(name)); count++)
      name = `${base}${count}`;
    claim(column, name);
  }
  return names;
}

function camelCase(column: string): string {
  const words =
    snakeCase(column.normalize('NFKD').replace(/\p{M}/gu, '').replaceAll('ß', 'ss')).match(/[a-z\d]+/g) ?? [];
  const name = lowerFirst(words.map(upperFirst).join(''));
  return (/^[a-z]/.test(name) ? name : `column${name}`).slice(0, MAX_LENGTH);
}

/** Asks the model's own check, so that there is one list of reserved names. */
function isAllowed(name: string): boolean {
  try {
    checkNames([sketch('Sketch', [{ kind: 'value', name, column: snakeCase(name) }])]);
    return true;
  } catch (error) {
    if (error instanceof SetupError) return false;
    throw error;
  }
}

/** As much of an entity as the check of names reads. */
function sketch(name: string, fields: readonly object[]): Entity {
  const singular = lowerFirst(name);
  const names = { name, singular, plural: pluralOf(singular), table: snakeCase(name) };
  return { ...names, fields, collections: [] } as unknown as Entity;
}
