import { stringify } from 'csv-stringify/sync';
import type { Json } from '../model/json';
import type { ValueType } from '../model/value-types';
import type { Column } from './export-columns';
import { toSpreadsheetText } from './spreadsheet-text';

interface Format {
  header<Row>(columns: readonly Column<Row>[]): string;
  lines<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string;
}

/** Beyond what CSV requires, this quotes what a reader might trim, or take for a separator or a line's end. */
const CSV = { quoted_match: /[\r\n\t;]|^\s|\s$/ };

const NUMERIC: readonly ValueType[] = ['int', 'bigint', 'float', 'decimal'];

export const EXPORT_FORMATS = {
  csv: {
    header: (columns) => stringify([columns.map(({ name }) => name)], CSV),
    lines: (columns, rows) =>
      stringify(
        rows.map((row) => columns.map(({ type, read }) => toCell(type, read(row)))),
        CSV,
      ),
  },
  jsonl: {
    header: () => '',
    lines: (columns, rows) =>
      rows
        .map((row) => Object.fromEntries(columns.map(({ name, read }) => [name, read(row)])))
        .map((object) => `${JSON.stringify(object)}\n`)
        .join(''),
  },
} satisfies Record<string, Format>;

export type ExportFormat = keyof typeof EXPORT_FORMATS;

function toCell(type: ValueType, value: Json): string {
  if (value === null) return toSpreadsheetText(null);
  const text = typeof value === 'string' && type !== 'json' ? value : JSON.stringify(value);
  return NUMERIC.includes(type) ? text : toSpreadsheetText(text);
}
