import { randomUUID } from 'node:crypto';
import { link, open, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { FORMAT, type Entry, type Header, type Trailer } from './format';

/** The file gets its name only once it is whole and durable. Without entries, there is none. */
export async function writeArchiveFile(
  path: string,
  header: Header,
  entries: AsyncIterable<Entry>,
): Promise<Trailer> {
  const trailer = { versions: 0 };
  async function* lines(): AsyncGenerator<string> {
    yield lineOf({ ...FORMAT, ...header });
    for await (const entry of entries) {
      trailer.versions++;
      yield lineOf(entry);
    }
    yield lineOf(trailer);
  }

  const temporary = `${path}.${randomUUID()}.partial`;
  const file = await open(temporary, 'wx', 0o600);
  try {
    await pipeline(lines, createGzip(), (bytes) => writeFile(file, bytes));
    if (trailer.versions === 0) return trailer;
    await file.sync();
    // Unlike a rename, a link refuses to replace a file.
    await link(temporary, path);
    return trailer;
  } finally {
    await file.close();
    await rm(temporary, { force: true });
  }
}

/** Puts a file and its name on disk. An earlier run may have died before it did. */
export async function makeDurable(path: string): Promise<void> {
  // Windows cannot open a folder, and flushes only a file that is open for writing.
  const windows = process.platform === 'win32';
  for (const each of windows ? [path] : [path, dirname(path)]) {
    const handle = await open(each, windows ? 'r+' : 'r');
    await handle.sync().finally(() => handle.close());
  }
}

function lineOf(value: object): string {
  return `${JSON.stringify(value)}\n`;
}
