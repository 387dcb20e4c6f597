import { randomUUID } from 'node:crypto';
import { chmod, copyFile, lstat, mkdir, readdir, rename, stat } from 'node:fs/promises';
import path from 'node:path';
import { hasCode } from './embedded-database-error';

/**
 * Keeps a copy of PostgreSQL's programs under `parent` that every account can run. It holds no data, and
 * all of one user's clusters share it. Whatever a cleaner of temporary files has removed is put back.
 */
export async function updatePublicCopy(source: string, parent: string, version: string): Promise<string> {
  const uid = process.geteuid?.() ?? 0;
  const copy = path.join(parent, `annals-postgres-${version}-${uid}`);
  await makeDirectory(copy);
  // The name is predictable, so someone else may have put programs of their own there first.
  const found = await lstat(copy);
  if (!found.isDirectory() || found.uid !== uid || (found.mode & 0o022) !== 0) {
    throw new Error(`${copy} is open to another user`);
  }
  await mirror(source, copy);
  return copy;
}

async function mirror(source: string, copy: string): Promise<void> {
  await chmod(copy, 0o755);
  const present = new Set(await readdir(copy));
  for (const entry of await readdir(source, { withFileTypes: true })) {
    const from = path.join(source, entry.name);
    const to = path.join(copy, entry.name);
    if (entry.isDirectory()) {
      await makeDirectory(to);
      await mirror(from, to);
    } else if (entry.isFile() && !(present.has(entry.name) && (await sameSize(from, to)))) {
      // Another process may be running from this copy, and must never see half a file.
      const partial = `${to}.${randomUUID()}`;
      await copyFile(from, partial);
      await chmod(partial, 0o755);
      await rename(partial, to);
    }
  }
}

async function sameSize(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([stat(a), stat(b)]);
  return first.size === second.size;
}

async function makeDirectory(directory: string): Promise<void> {
  await mkdir(directory, 0o755).catch((error: unknown) => {
    if (!hasCode(error, 'EEXIST')) throw error;
  });
}
