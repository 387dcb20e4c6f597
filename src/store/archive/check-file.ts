import { checkContent } from '../chain/check-content';
import { BATCH_ROWS } from '../chain/cursor';
import { Damage } from '../chain/damage';
import { selectStoredTables, type StoredTable } from '../chain/stored-tables';
import type { Queryable } from '../database';
import { versionsTable, VIA } from '../sql/names';
import { Statement } from '../sql/statement';
import type { Entry } from './format';
import { selectCommitHash } from './log';
import { entriesOf, openArchiveFile, unusable, type ArchiveFile } from './read-file';

/** An entry that matches its stored digest. Its content has just the columns that the table has now. */
export interface CheckedEntry extends Entry {
  readonly state: 'present' | 'archived' | 'erased';
}

type Row = [digest: string | null, operation: string, shape: number, state: CheckedEntry['state']];

/** Checks a file against the database, and says how many versions it holds. */
export async function verifyArchive(database: Queryable, space: string, path: string): Promise<number> {
  const file = await openArchiveOf(database, space, path);
  let versions = 0;
  for await (const [, entries] of checkedBatches(database, file)) versions += entries.length;
  return versions;
}

export async function openArchiveOf(database: Queryable, space: string, path: string): Promise<ArchiveFile> {
  const file = await openArchiveFile(path);
  if (file.space !== space) throw unusable(path, `it is of the space "${file.space}", not "${space}"`);
  if ((await selectCommitHash(database, space, file.horizon.number)) !== file.horizon.hash) {
    throw unusable(path, `it is of another history, with another commit ${file.horizon.number}`);
  }
  return file;
}

export async function* checkedBatches(
  database: Queryable,
  file: ArchiveFile,
): AsyncGenerator<[StoredTable, CheckedEntry[]]> {
  const tables = await selectStoredTables(database);
  for await (const batch of batchesByTable(entriesOf(file))) {
    const stored = tables.find(({ table }) => table === batch[0]!.table);
    if (!stored) throw unusable(file.path, `the database has no table "${batch[0]!.table}"`);
    const rows = await selectStored(database, file.space, stored, batch);
    yield [stored, batch.map((entry, index) => check(file, stored, entry, rows[index]!))];
  }
}

async function* batchesByTable(entries: AsyncIterable<Entry>): AsyncGenerator<Entry[]> {
  const batch: Entry[] = [];
  for await (const entry of entries) {
    if (batch.length === BATCH_ROWS || (batch[0] && batch[0].table !== entry.table)) yield batch.splice(0);
    batch.push(entry);
  }
  if (batch.length > 0) yield batch;
}

function selectStored(
  database: Queryable,
  space: string,
  stored: StoredTable,
  entries: Entry[],
): Promise<Row[]> {
  const statement = new Statement(space);
  const from = statement.batch(entries, {
    key: ['text', ({ key }) => key],
    version: ['bigint', ({ version }) => version],
  });
  return database.rows<Row>(
    statement.sql(`SELECT encode(v._digest, 'hex'), v._operation,
        (SELECT shape FROM annals.commits WHERE space = v.space AND number = v.commit_number),
        CASE WHEN v.${VIA.content} THEN 'present' WHEN EXISTS (SELECT FROM ${versionsTable(stored)}
          WHERE space = v.space AND key = v.key AND version > v.version AND _operation = 'ERASE' OFFSET 0
        ) THEN 'erased' ELSE 'archived' END
      FROM ${from} LEFT JOIN LATERAL (SELECT * FROM ${versionsTable(stored)}
        WHERE space = ${statement.space} AND key = ask.key AND version = ask.version LIMIT 1) v ON TRUE
      ORDER BY ask.n`),
  );
}

function check(file: ArchiveFile, stored: StoredTable, entry: Entry, row: Row): CheckedEntry {
  const [digest, operation, shape, state] = row;
  const cells = stored.columns.map(
    ({ name, fill = null }) =>
      [name, Object.hasOwn(entry.content, name) ? entry.content[name]! : fill] as const,
  );
  try {
    if (digest !== entry.digest) throw new Damage(entry, `Version ${entry.version} is not in the database.`);
    checkContent({ ...entry, stored, operation, values: cells.map(([, value]) => value) }, shape);
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw unusable(file.path, `key "${entry.key}" of table "${entry.table}": ${error.message.slice(0, -1)}`);
  }
  return { ...entry, content: Object.fromEntries(cells), state };
}
