export type ImportFormat = 'csv' | 'tsv' | 'json' | 'jsonl';

/** What settles a value that can be read in two ways. */
export interface Spelling {
  readonly decimal?: '.' | ',';
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly timezone?: string;
}

export interface ReadingOptions extends Spelling {
  /** The column that holds the keys. By default, `key`. */
  readonly key?: string;
  readonly format?: ImportFormat;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly allowRagged?: boolean;
  /** Hears of anything that was assumed or skipped. */
  readonly onNote?: (note: string) => void;
}

export interface SourceRow {
  readonly line: number;
  /** By column: text or null, and from JSON also a `JsonNumber`, a boolean, a list or an object. */
  readonly cells: ReadonlyMap<string, unknown>;
  /** Why the row as a whole cannot be used. */
  readonly problem?: string;
}

/** Rows from any format, before their values are read. */
export interface Source {
  /** The columns that are known ahead of the rows. A row may bring others. */
  readonly columns: readonly string[];
  readonly rows: AsyncIterable<SourceRow>;
  /** What a row's `line` counts. The items of a JSON list may all be on one line. */
  readonly unit: 'Line' | 'Row';
  /** Whether every cell is text, so that JSON has to be parsed from it. */
  readonly textual: boolean;
  /** Whether it shows signs of decimal commas, so that `1.234` may be over a thousand. */
  readonly pointMayGroup: boolean;
}

export const DEFAULT_KEY = 'key';

/** A name without its case, accents, spacing or punctuation. */
export function looseName(name: string): string {
  return (
    name
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, '') || name.trim()
  );
}

/** Whether a column is the one that someone named. A column with just that spelling leaves no room for others. */
export function isNamed(column: string, name: string, columns: readonly string[]): boolean {
  return columns.includes(name) ? column === name : looseName(column) === looseName(name);
}
