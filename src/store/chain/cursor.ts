import { hash } from 'node:crypto';
import type { Queryable, Sql } from '../database';

export const BATCH_ROWS = 500;

/**
 * Holds a transaction's plans to index order. A sort would do all its work in the first fetch, and so
 * meet the statement timeout on a large table. Floats are read with all their digits.
 */
export async function prepareToStream(transaction: Queryable): Promise<void> {
  await transaction.rows({
    text: `SELECT set_config('enable_sort', 'off', true), set_config('jit', 'off', true),
      set_config('extra_float_digits', '1', true)`,
  });
}

/** A query's rows, a batch at a time. A cursor that is left early closes with its transaction. */
export async function* batchesOf<Row extends unknown[]>(
  transaction: Queryable,
  { text, values }: Sql,
): AsyncGenerator<Row[], undefined> {
  const cursor = `annals_${hash('sha256', text).slice(0, 16)}`;
  await transaction.rows({ text: `DECLARE ${cursor} NO SCROLL CURSOR FOR ${text}`, values });
  let rows: Row[];
  do {
    rows = await transaction.rows<Row>({ text: `FETCH ${BATCH_ROWS} FROM ${cursor}` });
    if (rows.length > 0) yield rows;
  } while (rows.length === BATCH_ROWS);
  await transaction.rows({ text: `CLOSE ${cursor}` });
}

export async function* rowsOf<Row extends unknown[]>(
  transaction: Queryable,
  sql: Sql,
): AsyncGenerator<Row, undefined> {
  for await (const rows of batchesOf<Row>(transaction, sql)) yield* rows;
}
