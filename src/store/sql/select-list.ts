import type { Content } from '../../model/content';
import { canPin, type Entity, type Field } from '../../model/entity';
import type { Json } from '../../model/json';
import type { ValueType } from '../../model/value-types';
import type { Instant } from '../../time/instant';
import { ALL_TIME, type Period } from '../../time/period';
import { asArchived } from '../archive/archived-error';
import type { Operation, RecordRow, VersionRow } from '../rows';
import { contentStateSql } from './archived';
import { columnOf, pinColumnOf } from './names';

// PostgreSQL spells each value as the API does. That keeps microseconds and long numbers whole, and
// leaves nothing to the session's time zone or to the global parsers of `pg`.

export function instantText(expression: string): string {
  return `to_char(${expression} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"')`;
}

/** An expression's value, as the API spells it. */
export function spelled(type: ValueType, expression: string): string {
  if (type === 'instant') return instantText(expression);
  if (type === 'date') return `to_char(${expression}::timestamp, 'YYYY-MM-DD')`;
  return type === 'decimal' || type === 'bigint' ? `${expression}::text` : expression;
}

export function selectRecord(entity: Entity, alias: string): string {
  const content = entity.fields.map((field) => selectField(field, alias));
  return [`${alias}.key`, `${alias}.version`, `${alias}.commit_number::float8`, ...content].join(', ');
}

export function decodeRecord(entity: Entity, row: readonly unknown[], start: number): RecordRow {
  return {
    key: row[start] as string,
    version: row[start + 1] as number,
    commit: row[start + 2] as number,
    content: decodeContent(entity, row, start + 3),
  };
}

export function selectPeriod(entity: Entity, alias: string): string {
  if (!entity.validTime) return 'NULL, NULL';
  return `${instantText(`${alias}.valid_from`)}, ${instantText(`${alias}.valid_to`)}`;
}

export function decodePeriod(row: readonly unknown[], start: number): Period {
  const from = row[start] as Instant | null;
  return from === null ? ALL_TIME : { from, to: row[start + 1] as Instant | null };
}

export function selectVersion(entity: Entity, alias: string): string {
  return `${alias}._ordinal, ${alias}._operation, ${alias}._changed, ${contentStateSql(entity, alias)},
    ${selectPeriod(entity, alias)}, ${selectRecord(entity, alias)}`;
}

export function decodeVersion(entity: Entity, row: readonly unknown[], start: number): VersionRow {
  const record = decodeRecord(entity, row, start + 6);
  const changed = row[start + 2] as string[];
  const state = row[start + 3] as number | null;
  const version = {
    key: record.key,
    version: record.version,
    commit: record.commit,
    entity,
    ordinal: row[start] as number,
    operation: row[start + 1] as Operation,
    changed: entity.fields.filter(({ column }) => changed.includes(column)),
    content: state === 0 ? record.content : null,
    period: decodePeriod(row, start + 4),
  };
  return state ? asArchived(version, state) : version;
}

function selectField(field: Field, alias: string): string {
  const column = `${alias}.${columnOf(field)}`;
  if (field.kind === 'relation') return canPin(field) ? `${column}, ${alias}.${pinColumnOf(field)}` : column;
  return spelled(field.type, column);
}

function decodeContent(entity: Entity, row: readonly unknown[], start: number): Content {
  const content: Record<string, Json> = {};
  let cell = start;
  for (const field of entity.fields) {
    const value = row[cell++] as Json;
    if (field.kind === 'value') {
      content[field.name] = value;
    } else {
      const pinnedVersion = canPin(field) ? (row[cell++] as number | null) : null;
      content[field.name] = value === null ? null : { key: value, pinnedVersion };
    }
  }
  return content;
}
