import { execFile } from 'node:child_process';
import { open, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import type { Cluster } from './cluster';
import { hasCode } from './embedded-database-error';

/** PostgreSQL's main process, as its postmaster.pid describes it. */
export interface Postmaster {
  readonly pid: number;
  readonly port: number;
  readonly ready: boolean;
}

const UNUSED_PID = 2 ** 31 - 1;

/** A live postmaster fills its file at once. One that has stayed empty this long was cut off by a crash. */
const EMPTY_FILE_GRACE_MS = 5000;

/** Marks a postmaster's command line. The inode follows a directory that is moved, and not one that is copied. */
export async function clusterName(cluster: Cluster): Promise<string> {
  const { dev, ino } = await stat(cluster.data, { bigint: true });
  return `annals-${dev}-${ino}`;
}

/**
 * The postmaster that has the cluster open, if there is one.
 *
 * PostgreSQL refuses to start while any process of its account has the pid in a leftover file, so such a pid
 * is overwritten. The rest of the file stays, as it lets PostgreSQL wait for backends that outlived their
 * postmaster. A new postmaster makes a new file, so a write through this handle cannot harm one.
 */
export async function findPostmaster(cluster: Cluster): Promise<Postmaster | undefined> {
  const file = await open(path.join(cluster.data, 'postmaster.pid'), 'r+').catch((error: unknown) => {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  });
  if (!file) return undefined;
  try {
    const lines = (await file.readFile('utf8')).split('\n');
    const pid = Number(lines[0]);
    if (pid > 0) {
      if (await isPostmaster(pid, cluster)) {
        return { pid, port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
      }
    } else if (Date.now() - (await file.stat()).mtimeMs < EMPTY_FILE_GRACE_MS) {
      return undefined;
    }
    await file.write([UNUSED_PID, ...lines.slice(1)].join('\n'), 0);
    return undefined;
  } finally {
    await file.close();
  }
}

async function isPostmaster(pid: number, cluster: Cluster): Promise<boolean> {
  if (!exists(pid)) return false;
  if (process.platform === 'win32') return true;
  const command = await commandLine(pid);
  const name = /cluster_name=(annals-\d+-\d+)/.exec(command)?.[1];
  if (name) return name === (await clusterName(cluster));
  // A postmaster without the mark may have been started by hand on this directory.
  return /^(.*\/)?postgres( |$)/.test(command);
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    // EPERM means another user's process, which cannot have the caller's data open.
    if (hasCode(error, 'ESRCH', 'EPERM')) return false;
    throw error;
  }
}

/** Empty for a process that has ended, even if nothing has reaped it. */
async function commandLine(pid: number): Promise<string> {
  try {
    return process.platform === 'linux'
      ? (await readFile(`/proc/${pid}/cmdline`, 'utf8')).replaceAll('\0', ' ')
      : (await promisify(execFile)('ps', ['-ww', '-o', 'command=', '-p', String(pid)])).stdout.trim();
  } catch (error) {
    if (exists(pid)) throw error;
    return '';
  }
}
