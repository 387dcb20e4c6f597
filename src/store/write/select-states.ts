import type { Entity } from '../../model/entity';
import type { Queryable } from '../database';
import { currentTable, versionsTable } from '../sql/names';
import { decodePeriod, decodeRecord, selectPeriod, selectRecord } from '../sql/select-list';
import { hasContentSql } from '../sql/sources';
import { byAsk, Statement } from '../sql/statement';
import type { RecordState } from './record-state';

export async function selectStates(
  database: Queryable,
  space: string,
  entity: Entity,
  keys: readonly string[],
): Promise<RecordState[]> {
  const statement = new Statement(space);
  const from = `${statement.batch(keys, { key: ['text', (key) => key] })} CROSS JOIN LATERAL (
    SELECT * FROM ${versionsTable(entity)} WHERE space = ${statement.space} AND key = ask.key
    ORDER BY version DESC LIMIT 1) v`;
  const text = entity.validTime
    ? `SELECT ask.n::int, v.version, v._operation, c.key IS NOT NULL, ${selectPeriod(entity, 'c')}, ${selectRecord(entity, 'c')}
       FROM ${from} LEFT JOIN LATERAL (
         SELECT * FROM ${currentTable(entity)} WHERE space = ${statement.space} AND key = ask.key ORDER BY valid_from
       ) c ON TRUE ORDER BY ask.n, c.valid_from`
    : `SELECT ask.n::int, v.version, v._operation, ${hasContentSql('v')}, NULL, NULL, ${selectRecord(entity, 'v')} FROM ${from}`;

  return byAsk(keys.length, await database.rows(statement.sql(text)), (row) => row).map((rows, index) => ({
    entity,
    key: keys[index]!,
    version: (rows[0]?.[1] as number | undefined) ?? 0,
    erased: rows[0]?.[2] === 'ERASE',
    timeline: rows
      .filter((row) => row[3])
      .map((row) => ({ ...decodePeriod(row, 4), value: decodeRecord(entity, row, 6) })),
  }));
}
