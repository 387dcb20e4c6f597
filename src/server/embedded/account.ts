import { lchown, readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { EmbeddedDatabaseError } from './embedded-database-error';

/** The ids under which PostgreSQL runs when the caller is root, which PostgreSQL refuses to be. */
export interface Account {
  readonly uid: number;
  readonly gid: number;
}

const NOBODY: Account = { uid: 65534, gid: 65534 };

/** The account for a new cluster, or undefined when PostgreSQL can run as the caller. */
export function defaultAccount(): Account | undefined {
  if (process.geteuid?.() !== 0) return undefined;
  if (process.platform !== 'linux') {
    throw new EmbeddedDatabaseError(
      'The embedded database runs under root only on Linux',
      'Run as an ordinary user, or set DATABASE_URL.',
    );
  }
  return NOBODY;
}

/** The account for a data directory: its owner. One that root owns, being new or restored, is handed over. */
export async function claimDataDirectory(data: string): Promise<Account | undefined> {
  const account = defaultAccount();
  if (!account) return undefined;
  const { uid, gid } = await stat(data);
  if (uid !== 0) return { uid, gid };
  // The directory itself goes last, so that an interrupted handover is done again.
  for (const entry of [...(await readdir(data, { recursive: true })), '.']) {
    await lchown(path.join(data, entry), account.uid, account.gid);
  }
  return account;
}
