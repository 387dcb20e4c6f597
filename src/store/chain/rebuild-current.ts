import type { Database, Queryable } from '../database';
import { lockSpace } from '../space-lock';
import { currentTable, versionsTable } from '../sql/names';
import { Statement } from '../sql/statement';
import { BATCH_ROWS, batchesOf, prepareToStream } from './cursor';
import { deriveCurrent, type CurrentRow } from './derive-current';
import { copiedColumns, selectStoredTables, type StoredTable } from './stored-tables';

/** Replaces a space's current rows in one transaction, and says how many there now are. */
export function rebuildCurrent(database: Database, space: string): Promise<number> {
  return database.transaction(async (transaction) => {
    const { provisional } = await lockSpace(transaction, space);
    if (provisional) return 0;
    await prepareToStream(transaction);
    let count = 0;
    for (const stored of await selectStoredTables(transaction)) {
      await clear(transaction, space, stored);
      const batch: CurrentRow[] = [];
      for await (const row of deriveCurrent(transaction, space, stored)) {
        count++;
        if (batch.push(row) === BATCH_ROWS) await insert(transaction, space, stored, batch.splice(0));
      }
      if (batch.length > 0) await insert(transaction, space, stored, batch);
    }
    await transaction.commit();
    return count;
  });
}

async function clear(transaction: Queryable, space: string, stored: StoredTable): Promise<void> {
  const rows = `FROM ${currentTable(stored)} WHERE space = $1`;
  for await (const keys of batchesOf<[string]>(transaction, {
    text: `SELECT key ${rows}`,
    values: [space],
  })) {
    await transaction.rows({ text: `DELETE ${rows} AND key = ANY($2)`, values: [space, keys.flat()] });
  }
}

async function insert(
  transaction: Queryable,
  space: string,
  stored: StoredTable,
  rows: readonly CurrentRow[],
): Promise<void> {
  const statement = new Statement(space);
  const ask = statement.batch(rows, {
    key: ['text', ({ key }) => key],
    version: ['int', ({ value }) => value],
    valid_from: ['timestamptz', ({ from }) => from],
    valid_to: ['timestamptz', ({ to }) => to],
  });
  const [period, asked] = stored.validTime
    ? ['valid_from, valid_to,', 'ask.valid_from, ask.valid_to,']
    : ['', ''];
  await transaction.rows(
    statement.sql(`INSERT INTO ${currentTable(stored)} (space, ${period} ${copiedColumns(stored)})
      SELECT v.space, ${asked} ${copiedColumns(stored, 'v')} FROM ${ask}, LATERAL (
        SELECT * FROM ${versionsTable(stored)}
        WHERE space = ${statement.space} AND key = ask.key AND version = ask.version LIMIT 1) v`),
  );
}
