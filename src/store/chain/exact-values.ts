import { parseJson, type Json } from '../../model/json';
import type { ValueType } from '../../model/value-types';
import { EARLIEST } from '../../time/instant';
import { instantText } from '../sql/select-list';
import type { StoredTable } from './stored-tables';

// Ordinary reads trust a column to hold what a writer put there. These do not: `to_char` alone spells
// a year BC as that year AD, and infinity as null, and `pg` reads JSON's null as SQL's.

export function exactValueSql(column: string, type: ValueType): string {
  const inRange = (earliest: string, spelled: string): string =>
    `CASE WHEN ${column} >= '${earliest}' AND isfinite(${column}) THEN ${spelled} ELSE ${column}::text END`;
  if (type === 'instant') return inRange(EARLIEST, instantText(column));
  if (type === 'date') return inRange(EARLIEST.slice(0, 10), `to_char(${column}::timestamp, 'YYYY-MM-DD')`);
  return type === 'decimal' || type === 'bigint' || type === 'json' ? `${column}::text` : column;
}

export function exactPeriodSql({ validTime }: StoredTable, alias: string): string {
  return ['valid_from', 'valid_to']
    .map((column) => (validTime ? exactValueSql(`${alias}.${column}`, 'instant') : 'NULL'))
    .join(', ');
}

/** Reads a JSON column's text. Gives undefined for a value that a writer would have refused. */
export function exactJson(text: string | null): Json | undefined {
  if (text === null) return null;
  try {
    return parseJson(JSON.parse(text)) ?? undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
