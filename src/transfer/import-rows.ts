import type { BulkRow } from '../library/bulk';
import type { Entity } from '../model/entity';
import { badInput } from '../model/errors';
import type { Json } from '../model/json';
import { ColumnMatcher, type ColumnOptions, type Target } from './match-columns';
import { Problems, shown } from './problems';
import { ValueReader } from './read-value';
import type { Source, Spelling } from './source';

export interface RowOptions extends ColumnOptions, Spelling {
  readonly entity: Entity;
  /** Hears how many rows have been read so far. */
  readonly onProgress?: (rows: number) => void;
}

/** A source's rows as the library takes them. After a bad one it reads on only to find more, and then throws. */
export async function* importRows(source: Source, options: RowOptions): AsyncGenerator<BulkRow> {
  const matcher = new ColumnMatcher(options.entity, options);
  const reader = new ValueReader(source, options);
  const problems = new Problems();
  let matches = source.columns.length > 0 ? matcher.match(source.columns) : undefined;
  let count = 0;
  let sawEnd = false;

  for await (const { line, cells, problem } of source.rows) {
    options.onProgress?.(++count);
    if (problem !== undefined) {
      problems.add(line, problem);
      continue;
    }
    const columns = [...cells.keys()];
    if (matches?.size !== cells.size || !columns.every((column) => matches?.has(column))) {
      matches = matcher.match(columns, `Line ${line}: `);
    }
    const read = new Map<Target, Json>();
    for (const [column, cell] of cells) {
      for (const target of matches.get(column)!) {
        sawEnd ||= target.role === 'to';
        try {
          read.set(target, required(target, reader.read(cell, target.wanted)));
        } catch (error) {
          if (!(error instanceof RangeError)) throw error;
          problems.add(
            line,
            `column ${shown(column)} has ${cell === null ? 'no value' : shown(cell)}. ${error.message}`,
          );
        }
      }
    }
    if (!problems.any) yield assemble(line, read, problems);
  }
  problems.throwIfAny();
  // JSON may leave an open end out of any row, so a misspelt column shows only now.
  if (options.validTo !== undefined && count > 0 && !sawEnd) {
    throw badInput(`There is no column ${shown(options.validTo)}. Correct --valid-to.`);
  }
}

function required({ role, field }: Target, value: Json): Json {
  if (role === 'key' && (value === null || (value as string).trim() === '')) {
    throw new RangeError('A key cannot be blank.');
  }
  if (role === 'field' && value === null && !field!.nullable) {
    throw new RangeError(`Fill it in, or make ${field!.name} nullable.`);
  }
  return value;
}

function assemble(line: number, read: ReadonlyMap<Target, Json>, problems: Problems): BulkRow {
  const values: Record<string, unknown> = {};
  let key: unknown;
  let valid: BulkRow['valid'];
  for (const [{ role, name }, value] of read) {
    if (role === 'key') key = value;
    else if (role === 'field') values[name] = value;
    else if (role !== 'version') valid = { ...valid, [role]: value };
  }
  for (const [{ role, name, field }, version] of read) {
    if (role !== 'version' || version === null) continue;
    if (values[field!.name] == null) problems.add(line, `${name} is given without a key in ${field!.name}.`);
    else values[field!.name] = { key: values[field!.name], version };
  }
  return { line, key, values, valid };
}
