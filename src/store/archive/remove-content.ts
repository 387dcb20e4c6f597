import { escapeIdentifier } from 'pg';
import type { Model } from '../../model/model';
import type { StoredTable } from '../chain/stored-tables';
import type { Database, Queryable } from '../database';
import { lockSpace } from '../space-lock';
import { versionsTable } from '../sql/names';
import { prepareArchivable } from './archivable';
import { checkedBatches } from './check-file';
import { appendToLog } from './log';
import type { ArchiveFile } from './read-file';

export interface Removed {
  readonly versions: number;
  /** What their content took in the tables, without indexes. */
  readonly bytes: number;
}

/** Reads the file back, and then, under the commit lock, removes all that it holds and nothing has pinned since. */
export function removeContent(database: Database, model: Model, file: ArchiveFile): Promise<Removed> {
  return database.transaction(async (transaction) => {
    const tables = await listFiled(transaction, file);
    await lockSpace(transaction, file.space);
    await appendToLog(transaction, 'ARCHIVE', file);
    const { sql } = await prepareArchivable(transaction, model, file.horizon.number);
    const removed = { versions: 0, bytes: 0 };
    for (const stored of tables) {
      const [versions, bytes] = await clear(transaction, file.space, stored, sql(stored));
      removed.versions += versions;
      removed.bytes += bytes;
    }
    if (removed.versions > 0) await transaction.commit();
    return removed;
  });
}

/** Fills the temporary table `filed` with the versions that the file is proven to hold. */
async function listFiled(transaction: Queryable, file: ArchiveFile): Promise<Set<StoredTable>> {
  await transaction.rows({
    text: 'CREATE TEMPORARY TABLE filed (stem text, key text COLLATE "C", version integer) ON COMMIT DROP',
  });
  const tables = new Set<StoredTable>();
  for await (const [stored, entries] of checkedBatches(transaction, file)) {
    tables.add(stored);
    await transaction.rows({
      text: 'INSERT INTO pg_temp.filed SELECT $1::text, * FROM unnest($2::text[], $3::int[])',
      values: [stored.table, entries.map(({ key }) => key), entries.map(({ version }) => version)],
    });
  }
  await transaction.rows({ text: 'ANALYZE pg_temp.filed' });
  return tables;
}

async function clear(
  transaction: Queryable,
  space: string,
  stored: StoredTable,
  archivable: string,
): Promise<[versions: number, bytes: number]> {
  const columns = ['_salt', ...stored.columns.map(({ name }) => escapeIdentifier(name))];
  const rows = await transaction.rows<[number, number]>({
    text: `WITH taken AS MATERIALIZED (
        SELECT v.key, v.version, ${columns.map((name) => `coalesce(pg_column_size(v.${name}), 0)::bigint`).join(' + ')} AS bytes
        FROM ${versionsTable(stored)} v WHERE v.space = $1 AND ${archivable}
          AND (v.key, v.version) IN (SELECT key, version FROM pg_temp.filed WHERE stem = $2)
      ), cleared AS (
        UPDATE ${versionsTable(stored)} v SET ${columns.map((name) => `${name} = NULL`).join(', ')} FROM taken
        WHERE v.space = $1 AND v.key = taken.key AND v.version = taken.version RETURNING taken.bytes
      ) SELECT count(*)::float8, coalesce(sum(bytes), 0)::float8 FROM cleared`,
    values: [space, stored.table],
  });
  return rows[0]!;
}
