import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { badInput } from '../model/errors';
import { decode } from './decode';
import { lookAhead, prepend } from './lookahead';
import { readDelimited } from './read-delimited';
import { readJson } from './read-json';
import type { ReadingOptions, Source } from './source';

const SAMPLE_LENGTH = 32_768;

/** Opens a source for some work, and closes it after. */
export type Opener = <T>(work: (source: Source) => Promise<T>) => Promise<T>;

/** A file by its path, standard input as `-`, or a stream of bytes. Its name or content shows its format. */
export function fromFile(file: string | Readable, given: ReadingOptions): Opener {
  const namedJson = typeof file === 'string' && /\.(jsonl?|ndjson)$/i.test(file);
  const options = { ...given, format: given.format ?? (namedJson ? 'json' : undefined) };
  return async (work) => {
    const stream = typeof file !== 'string' ? file : file === '-' ? process.stdin : createReadStream(file);
    try {
      return await work(await read(bytesOf(stream, typeof file === 'string' ? file : 'the stream'), options));
    } finally {
      stream.destroy();
    }
  };
}

async function* bytesOf(stream: Readable, name: string): AsyncGenerator<Buffer> {
  try {
    yield* stream as AsyncIterable<Buffer>;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw badInput(`Cannot read ${name} (${code ?? message}). Check that it is a file that you may read.`);
  }
}

async function read(bytes: AsyncIterable<Buffer>, options: ReadingOptions): Promise<Source> {
  const { head, rest } = await lookAhead(
    decode(bytes, options),
    (text) => text.join('').length >= SAMPLE_LENGTH,
  );
  const sample = head.join('');
  const { format } = options;
  const isJson = format ? format.startsWith('json') : /^\s*(\[\s*[{\]]|\{\s*["}])/.test(sample);
  // Empty text has no header to find, and as JSON Lines it simply has no rows.
  if (isJson || sample.trim() === '') return readJson(prepend(sample, rest), /^\s*\[/.test(sample));
  return readDelimited(sample, rest, options);
}
