import { EARLIEST, type Instant } from '../../time/instant';
import type { Queryable } from '../database';
import { currentTable, versionsTable } from '../sql/names';
import { rowsOf } from './cursor';
import { Damage } from './damage';
import { deriveCurrent } from './derive-current';
import { exactPeriodSql } from './exact-values';
import { copiedColumns, type StoredTable } from './stored-tables';

type Row = [key: string, version: number, from: Instant | null, to: Instant | null, same: boolean | null];

/** Walks a current table beside the rows that its versions call for. */
export async function checkCurrent(
  transaction: Queryable,
  space: string,
  stored: StoredTable,
): Promise<void> {
  const damage = (key: string, what: string): Damage =>
    new Damage({ table: stored.table, key }, `The current table ${what}. Rebuild it from the versions.`);
  const missing = (key: string): Damage => damage(key, 'lacks a row that the versions call for');
  // As text, since SQL's equality would take 1.5 for 1.50.
  const text = `SELECT c.key, c.version, ${exactPeriodSql(stored, 'c')}, (
      SELECT ROW(${copiedColumns(stored, 'v')})::text = ROW(${copiedColumns(stored, 'c')})::text
      FROM ${versionsTable(stored)} v WHERE v.space = $1 AND v.key = c.key AND v.version = c.version LIMIT 1)
    FROM ${currentTable(stored)} c WHERE c.space = $1 ORDER BY c.key${stored.validTime ? ', c.valid_from' : ''}`;

  const derived = deriveCurrent(transaction, space, stored);
  for await (const [key, version, from, to, same] of rowsOf<Row>(transaction, { text, values: [space] })) {
    const { value: due } = await derived.next();
    if (due?.key !== key) {
      // Keys sort by their bytes, which is not how JavaScript compares text.
      if (due && Buffer.compare(Buffer.from(due.key), Buffer.from(key)) < 0) throw missing(due.key);
      throw damage(key, 'has a row that the versions do not call for');
    }
    if ((from ?? EARLIEST) !== due.from || to !== due.to)
      throw damage(key, 'has other spans than the versions give');
    if (version !== due.value || !same) throw damage(key, `has a row that differs from version ${due.value}`);
  }
  const { value: due } = await derived.next();
  if (due) throw missing(due.key);
}
