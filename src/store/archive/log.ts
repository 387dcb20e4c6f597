import { SetupError } from '../../model/errors';
import type { Queryable } from '../database';
import type { ArchiveFile } from './read-file';

type Action = 'ARCHIVE' | 'RESTORE';

export async function requireOwner(database: Queryable): Promise<void> {
  const rows = await database.rows({ text: `SELECT WHERE has_table_privilege('annals.archives', 'INSERT')` });
  if (rows.length > 0) return;
  throw new SetupError("Only the database's owner can archive and restore. Set ANNALS_OWNER_URL to its URL.");
}

/** The entry is also what lets the rest of its transaction past the guard on versions. */
export async function appendToLog(transaction: Queryable, action: Action, file: ArchiveFile): Promise<void> {
  await transaction.rows({
    text: `INSERT INTO annals.archives (space, action, horizon, file_hash) VALUES ($1, $2, $3, decode($4, 'hex'))`,
    values: [file.space, action, file.horizon.number, file.hash],
  });
}

export async function selectLastAction(database: Queryable, file: ArchiveFile): Promise<Action | undefined> {
  const [row] = await database.rows<[Action]>({
    text: `SELECT action FROM annals.archives WHERE space = $1 AND file_hash = decode($2, 'hex') ORDER BY id DESC LIMIT 1`,
    values: [file.space, file.hash],
  });
  return row?.[0];
}

/** The commit from which every read is whole, or null while nothing is archived. */
export async function selectHorizon(database: Queryable, space: string): Promise<number | null> {
  const rows = await database.rows<[number | null]>({
    text: 'SELECT annals.horizon($1)::float8',
    values: [space],
  });
  return rows[0]![0];
}

export async function selectCommitHash(
  database: Queryable,
  space: string,
  number: number,
): Promise<string | null> {
  const [row] = await database.rows<[string]>({
    text: `SELECT encode(hash, 'hex') FROM annals.commits WHERE space = $1 AND number = $2`,
    values: [space, number],
  });
  return row?.[0] ?? null;
}
