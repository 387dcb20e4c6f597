import { randomBytes } from 'node:crypto';
import { open, realpath, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { badInput } from '../model/errors';

/** Writes beside the file and then renames, so that a failure leaves any earlier file as it was. */
export async function writeWholeFile<T>(file: string, write: (stream: Writable) => Promise<T>): Promise<T> {
  const existing = await stat(file).catch(() => undefined);
  if (existing && !existing.isFile()) {
    throw badInput(`${file} is not a regular file. Name a file, or use standard output.`);
  }
  const target = existing ? await realpath(file) : file;
  const partial = path.join(path.dirname(target), `.annals-${randomBytes(6).toString('hex')}.partial`);
  let handle: FileHandle;
  try {
    handle = await open(partial, 'wx', existing?.mode);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw badInput(`Cannot write ${file} (${String(code)}). Check that its folder exists and is writable.`);
  }
  const stream = handle.createWriteStream({ flush: true });
  try {
    const result = await write(stream);
    await rename(partial, target);
    return result;
  } finally {
    stream.destroy();
    await rm(partial, { force: true });
  }
}
