import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { badInput, type AnnalsError } from '../../model/errors';
import { isPlainObject } from '../../model/json';
import { FORMAT, type Entry, type Header } from './format';

export interface ArchiveFile extends Header {
  readonly path: string;
  /** The SHA-256 of its bytes, by which the log knows it. */
  readonly hash: string;
}

type Line = Record<string, unknown>;

export function unusable(path: string, why: string): AnnalsError {
  return badInput(`The archive ${path} cannot be used: ${why}. Nothing was changed.`);
}

export async function openArchiveFile(path: string): Promise<ArchiveFile> {
  for await (const line of linesOf(path)) {
    if (line.format !== FORMAT.format) break;
    if (line.formatVersion !== FORMAT.formatVersion)
      throw unusable(path, 'it needs a later release of Annals');
    const { space, horizon } = line;
    if (typeof space !== 'string' || !isPlainObject(horizon) || !Number.isSafeInteger(horizon.number)) break;
    return { ...(line as unknown as Header), path, hash: await hashOf(path) };
  }
  throw unusable(path, 'it is not an archive of Annals');
}

/** Fails at the end unless the file was whole, so nothing may be committed before that. */
export async function* entriesOf({ path, hash }: ArchiveFile): AsyncGenerator<Entry> {
  let count = 0;
  let last: Line | undefined;
  for await (const line of linesOf(path)) {
    last = line;
    if ('format' in line || 'versions' in line) continue;
    count++;
    if (!isEntry(line)) throw unusable(path, `entry ${count} is not a version`);
    yield line;
  }
  if (last?.versions !== count) throw unusable(path, 'it is incomplete');
  if ((await hashOf(path)) !== hash) throw unusable(path, 'it changed while it was read');
}

function isEntry(line: Line): line is Line & Entry {
  const texts = [line.table, line.key, line.salt, line.digest];
  return (
    texts.every((text) => typeof text === 'string') &&
    Number.isInteger(line.version) &&
    isPlainObject(line.content)
  );
}

/** Only a line feed ends a line. `readline` would also break at U+2028, which JSON leaves as it is. */
async function* linesOf(path: string): AsyncGenerator<Line> {
  const text = pipeline(createReadStream(path), createGunzip(), () => undefined).setEncoding('utf8');
  let rest = '';
  try {
    for await (const chunk of text as AsyncIterable<string>) {
      const lines = chunk.split('\n');
      lines[0] = rest + lines[0]!;
      rest = lines.pop()!;
      for (const line of lines) yield { ...(JSON.parse(line) as Line) };
    }
  } catch (error) {
    // A syntax error's message would quote content.
    const { code = 'not JSON' } = error as NodeJS.ErrnoException;
    throw unusable(
      path,
      code === 'ENOENT' ? 'there is no such file' : `it is unreadable or damaged (${code})`,
    );
  }
}

async function hashOf(path: string): Promise<string> {
  const sha = createHash('sha256');
  for await (const bytes of createReadStream(path)) sha.update(bytes as Buffer);
  return sha.digest('hex');
}
