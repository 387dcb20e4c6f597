import { pipeline, Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { badInput } from '../model/errors';
import { csvOptions, findHeader, LINE_END, type Header } from './find-header';
import { prepend } from './lookahead';
import { shown } from './problems';
import { DEFAULT_KEY, isNamed, type ReadingOptions, type Source, type SourceRow } from './source';
import { fromSpreadsheetText } from './spreadsheet-text';

/** Bounds what a quote that is never closed can gather. */
const MAX_ROW_BYTES = 64 * 2 ** 20;
const DECIMAL_COMMA = /(^|[\t|])-?\d+,\d+($|[\t|])|"-?\d+,\d\d?"/m;
const TOTAL = /^\s*(grand |sub)?totals?:?\s*$/i;

interface Line {
  readonly line: number;
  readonly record: string[];
  readonly raw: string;
}

/** Reads CSV, whatever its delimiter. `sample` is the start of the text, and `rest` is what follows. */
export async function readDelimited(
  sample: string,
  rest: AsyncIterable<string>,
  options: ReadingOptions,
): Promise<Source> {
  const header = findHeader(sample, options);
  const { offset, delimiter } = header;
  const title = sample.slice(0, offset).trim();
  if (/\w/.test(title)) options.onNote?.(`Skipped ${shown(title)}, above the header on line ${header.line}.`);

  const lines = linesOf(prepend(sample.slice(offset), rest), header);
  const names = columnNames(((await lines.next()).value as Line).record);
  return {
    columns: names.filter((name) => name !== ''),
    rows: rowsOf(lines, names, options),
    unit: 'Line',
    textual: true,
    pointMayGroup: delimiter === ';' || (delimiter !== ',' && DECIMAL_COMMA.test(sample)),
  };
}

async function* linesOf(text: AsyncIterable<string>, header: Header): AsyncGenerator<Line> {
  const { delimiter, cells } = header;
  let next = header.line;
  const parser = parse({
    ...csvOptions(delimiter),
    raw: true,
    // Spaces around every name show that the file pads its cells.
    trim: cells.length > 1 && cells.slice(1).every((cell) => cell.startsWith(' ')),
    relax_quotes: delimiter === '\t',
    max_record_size: MAX_ROW_BYTES,
    // The parser's own count takes a CRLF inside quotes for two lines.
    on_record: (parsed) => {
      const { record, raw } = parsed as unknown as Line;
      const line = next;
      next += 1 + (record.join().match(LINE_END)?.length ?? 0);
      return { line, record, raw } as never;
    },
  });
  try {
    // A failure of either stream comes out of the iteration.
    yield* pipeline(Readable.from(text), parser, () => undefined) as AsyncIterable<Line>;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw badInput(
      `Line ${next}: a quote is misplaced or never closed. Put the whole cell in quotes, and double any inside it.`,
      { lines: [next] },
    );
  }
}

/** A repeated name gets a number, so that a flag can tell the two apart. */
function columnNames(cells: readonly string[]): string[] {
  const names: string[] = [];
  for (const cell of cells) {
    let name = cell.trim();
    for (let count = 2; name !== '' && names.includes(name); count++) name = `${cell.trim()} (${count})`;
    names.push(name);
  }
  return names;
}

async function* rowsOf(
  lines: AsyncIterable<Line>,
  names: readonly string[],
  { key = DEFAULT_KEY, allowRagged, onNote }: ReadingOptions,
): AsyncGenerator<SourceRow> {
  const keyIndex = names.findIndex((name) => isNamed(name, key, names));
  const named = names.findLastIndex((name) => name !== '') + 1;
  let [ragged, firstRagged, sawTotal] = [0, 0, false];
  for await (const { line, record, raw } of lines) {
    if (record.every((cell) => cell.trim() === '')) continue;
    const cells = new Map<string, unknown>();
    if (named > 1 && names.every((name, index) => name === record[index]?.trim())) {
      yield { line, cells, problem: 'this repeats the header. Remove it.' };
      continue;
    }
    if (record.length < named || record.length > names.length) {
      if (!allowRagged) {
        const remedy =
          'Correct it, or pass --allow-ragged to read missing cells as empty and drop extra ones.';
        yield {
          line,
          cells,
          problem: `the header has ${named} cells, and this row ${record.length}. ${remedy}`,
        };
        continue;
      }
      if (ragged++ === 0) firstRagged = line;
    }
    // It may be a real key, so it is not for import to drop it.
    if (!sawTotal && TOTAL.test(record[keyIndex] ?? '')) {
      sawTotal = true;
      onNote?.(
        `Line ${line} looks like a row of totals, but is read as a record. Remove it if it is not one.`,
      );
    }
    for (const [index, name] of names.entries()) {
      const cell = record[index] ?? '';
      // A stray space would make another record, so only quotes keep one around a key.
      const stray = index === keyIndex && !raw.includes(`"${cell.replaceAll('"', '""')}"`);
      if (name !== '' || cell.trim() !== '') {
        cells.set(name || `column ${index + 1}`, fromSpreadsheetText(stray ? cell.trim() : cell));
      }
    }
    yield { line, cells };
  }
  if (ragged > 0) onNote?.(`Ragged rows accepted: ${ragged}, the first on line ${firstRagged}.`);
}
