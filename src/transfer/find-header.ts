import { CsvError, parse, type Options } from 'csv-parse/sync';
import { badInput } from '../model/errors';
import { shown } from './problems';
import { DEFAULT_KEY, looseName, type ReadingOptions } from './source';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_TITLE_LINES = 30;

export const LINE_END = /\r\n|\r|\n/g;

export interface Header {
  /** Where it starts in the text. */
  readonly offset: number;
  readonly line: number;
  readonly delimiter: string;
  readonly cells: readonly string[];
}

export function csvOptions(delimiter: string): Options {
  return { delimiter, record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true };
}

/** The header is the first line that names the key column, which also shows the delimiter. */
export function findHeader(sample: string, options: ReadingOptions): Header {
  const { key = DEFAULT_KEY, format } = options;
  const given = options.delimiter ?? (format === 'tsv' ? '\t' : undefined);
  const ends = [...sample.matchAll(LINE_END)].slice(0, MAX_TITLE_LINES);
  const offsets = [0, ...ends.map((end) => end.index + end[0].length)];
  const width = ({ cells }: Header): number => cells.filter((cell) => cell.trim() !== '').length;

  const seen: Header[] = [];
  let alone: Header | undefined;
  for (const [index, offset] of offsets.entries()) {
    const readings = (given === undefined ? DELIMITERS : [given])
      .map((delimiter) => ({
        offset,
        line: index + 1,
        delimiter,
        cells: firstRow(sample.slice(offset), delimiter),
      }))
      .sort((a, b) => width(b) - width(a));
    const header = readings.find(({ cells }) => cells.some((cell) => looseName(cell) === looseName(key)));
    if (header && width(header) > 1) return header;
    // The key's name alone may be a title above the real header.
    alone ??= header;
    seen.push(...readings);
  }
  if (alone) return alone;
  const likely = seen.sort((a, b) => width(b) - width(a))[0]!;
  const names = likely.cells.slice(0, 30).map(shown).join(', ');
  throw badInput(
    `No header names the key column ${shown(key)}. Line ${likely.line} has ${names}. ` +
      'Name the column with --key, or the separator with --delimiter.',
  );
}

function firstRow(text: string, delimiter: string): string[] {
  try {
    return parse(text, { ...csvOptions(delimiter), to: 1, relax_quotes: true })[0] ?? [];
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}
