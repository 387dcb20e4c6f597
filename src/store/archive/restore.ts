import { escapeIdentifier } from 'pg';
import type { StoredTable } from '../chain/stored-tables';
import type { Database, Queryable } from '../database';
import { lockSpace } from '../space-lock';
import { versionsTable } from '../sql/names';
import { checkedBatches, openArchiveOf } from './check-file';
import type { Entry } from './format';
import { appendToLog, requireOwner, selectHorizon, selectLastAction } from './log';
import { unusable } from './read-file';

export interface Restored {
  readonly versions: number;
  /** The versions that were erased since, and stay so. */
  readonly erased: number;
  /** Where other archives leave the horizon, or null if history is whole. */
  readonly horizon: number | null;
}

/** One transaction under the commit lock, so no erasure can overtake it, and a run that dies has done nothing. */
export async function restore(database: Database, space: string, path: string): Promise<Restored> {
  await requireOwner(database);
  const file = await openArchiveOf(database, space, path);
  return database.transaction(async (transaction) => {
    await lockSpace(transaction, space);
    const last = await selectLastAction(transaction, file);
    if (!last) throw unusable(path, 'no archive of this space removed content into just this file');
    const tally = { versions: 0, erased: 0 };
    if (last === 'ARCHIVE') {
      await appendToLog(transaction, 'RESTORE', file);
      for await (const [stored, entries] of checkedBatches(transaction, file)) {
        const archived = entries.filter(({ state }) => state === 'archived');
        await putBack(transaction, space, stored, archived);
        tally.versions += archived.length;
        tally.erased += entries.filter(({ state }) => state === 'erased').length;
      }
    }
    const horizon = await selectHorizon(transaction, space);
    await transaction.commit();
    return { ...tally, horizon };
  });
}

async function putBack(
  transaction: Queryable,
  space: string,
  stored: StoredTable,
  entries: Entry[],
): Promise<void> {
  const table = versionsTable(stored);
  const columns = ['_salt', ...stored.columns.map(({ name }) => escapeIdentifier(name))];
  const rows = entries.map(({ key, version, salt, content }) => ({
    ...content,
    key,
    version,
    _salt: `\\x${salt}`,
  }));
  await transaction.rows({
    text: `UPDATE ${table} v SET ${columns.map((name) => `${name} = f.${name}`).join(', ')}
      FROM jsonb_populate_recordset(NULL::${table}, $2::jsonb) f
      WHERE v.space = $1 AND v.key = ANY($3::text[]) AND v.key = f.key AND v.version = f.version`,
    values: [space, JSON.stringify(rows), entries.map(({ key }) => key)],
  });
}
