import { badInput } from '../model/errors';
import { isPlainObject } from '../model/json';
import { JsonNumber, JsonStream } from './exact-json';
import type { Source, SourceRow } from './source';

/** Reads a list of objects, or one object after another. */
export function readJson(text: AsyncIterable<string>, isList: boolean): Source {
  const unit = isList ? 'Row' : 'Line';
  return { columns: [], rows: rowsOf(text, isList), unit, textual: false, pointMayGroup: false };
}

export function jsonRow(line: number, value: unknown): SourceRow {
  return isPlainObject(value) && !(value instanceof JsonNumber)
    ? { line, cells: new Map(Object.entries(value)) }
    : { line, cells: new Map(), problem: 'expected an object, with a member for each column.' };
}

async function* rowsOf(text: AsyncIterable<string>, isList: boolean): AsyncGenerator<SourceRow> {
  const stream = new JsonStream(isList ? 'items' : 'values');
  let [line, start, last, previous] = [1, 1, 0, ''];
  const toRow = (value: unknown): SourceRow => {
    if (!isList && start === last) throw new RangeError('Put each object on a line of its own.');
    last = isList ? last + 1 : start;
    return jsonRow(last, value);
  };
  try {
    for await (const chunk of text) {
      for (const piece of chunk.match(/[^\r\n]+|[\r\n]/g) ?? []) {
        if (!stream.insideValue) start = line;
        yield* stream.write(piece).map(toRow);
        if (piece === '\r' || (piece === '\n' && previous !== '\r')) line++;
        previous = piece;
      }
    }
    yield* stream.end().map(toRow);
  } catch (error) {
    throw error instanceof RangeError ? badInput(`At line ${line}: ${error.message}`) : error;
  }
}
