import type { DataSource } from 'typeorm';
import { badInput } from '../model/errors';
import { rowsOf } from '../store/chain/cursor';
import { connect } from '../store/connect';
import type { Queryable, Sql } from '../store/database';
import { parseExactJson } from './exact-json';
import type { Opener } from './read-file';
import { jsonRow } from './read-json';
import type { SourceRow } from './source';

/** The catalogue quotes the name, so what was typed is only ever a parameter. */
const FIND_TABLE = `SELECT format('%I.%I', nspname, relname),
    ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped)
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
  WHERE relkind IN ('r', 'p', 'v', 'm', 'f')
    AND (relname = $1::text AND pg_table_is_visible(c.oid) OR nspname || '.' || relname = $1::text)`;

const SETTINGS = [
  'transaction_read_only = on',
  'extra_float_digits = 1',
  "TimeZone = 'UTC'",
  'idle_in_transaction_session_timeout = 0',
  // Row security would hide rows without a word, and a sync would then delete their records.
  'row_security = off',
];

/** A PostgreSQL table or view, as `name` or `schema.name`, in an open database or the one at a URL. */
export function fromTable(table: string, database: DataSource | string): Opener {
  return async (work) => {
    const dataSource = typeof database === 'string' ? await connect(database, []) : database;
    const runner = dataSource.createQueryRunner();
    const transaction = {
      async rows({ text, values = [] }: Sql): Promise<unknown[]> {
        const rows = await runner.manager.query<object[]>(text, [...values]).catch((error: unknown) => {
          throw badInput(`Cannot read the table ${table}: ${(error as Error).message}.`);
        });
        return rows.map((row): unknown[] => Object.values(row));
      },
    } as Queryable;
    try {
      await runner.startTransaction();
      for (const setting of SETTINGS) await runner.query(`SET LOCAL ${setting}`);
      const [found] = await transaction.rows<[string, string[]]>({ text: FIND_TABLE, values: [table] });
      if (!found)
        throw badInput(`There is no table "${table}". Write name or schema.name, in its exact case.`);
      const rows = tableRows(transaction, found[0]);
      return await work({ columns: found[1], rows, unit: 'Row', textual: false, pointMayGroup: false });
    } finally {
      // It wrote nothing, so a lost connection here must not hide the import's outcome.
      await runner.rollbackTransaction().catch(() => undefined);
      await runner.release();
      if (dataSource !== database) await dataSource.destroy();
    }
  };
}

/** As JSON text, numbers keep every digit and times their microseconds, which the driver's types would not. */
async function* tableRows(transaction: Queryable, quotedName: string): AsyncGenerator<SourceRow> {
  const text = `SELECT row_to_json(source.*)::text FROM ${quotedName} AS source`;
  let line = 0;
  for await (const [json] of rowsOf<[string]>(transaction, { text }))
    yield jsonRow(++line, parseExactJson(json));
}
