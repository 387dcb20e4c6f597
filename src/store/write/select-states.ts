import { escapeIdentifier } from 'pg';
import type { Entity } from '../../model/entity';
import type { Json } from '../../model/json';
import { exactValueSql } from '../chain/exact-values';
import type { Queryable } from '../database';
import { groupBy } from '../group-by';
import type { RecordRow } from '../rows';
import { currentTable, versionsTable } from '../sql/names';
import { decodePeriod, decodeRecord, selectPeriod, selectRecord } from '../sql/select-list';
import { hasContentSql } from '../sql/sources';
import { byAsk, Statement } from '../sql/statement';
import { carry, type Layout, type Layouts } from './carried';
import type { RecordName, RecordState } from './record-state';

/** Sends a statement for each entity, all at once. */
export async function selectStates(
  database: Queryable,
  space: string,
  layouts: Layouts,
  records: readonly RecordName[],
): Promise<RecordState[]> {
  const selects = [...groupBy(records, ({ entity }) => entity)].map(([entity, names]) =>
    selectStatesOf(database, space, entity, layouts.get(entity)!, [...new Set(names.map(({ key }) => key))]),
  );
  return (await Promise.all(selects)).flat();
}

async function selectStatesOf(
  database: Queryable,
  space: string,
  entity: Entity,
  layout: Layout,
  keys: readonly string[],
): Promise<RecordState[]> {
  const statement = new Statement(space);
  const from = `${statement.batch(keys, { key: ['text', (key) => key] })} CROSS JOIN LATERAL (
    SELECT * FROM ${versionsTable(entity)} WHERE space = ${statement.space} AND key = ask.key
    ORDER BY version DESC LIMIT 1) v`;
  const content = (alias: string): string =>
    [
      ...layout.unknown.map(({ name, type }) => exactValueSql(`${alias}.${escapeIdentifier(name)}`, type)),
      selectRecord(entity, alias),
    ].join(', ');
  const text = entity.validTime
    ? `SELECT ask.n::int, v.version, v._operation, c.key IS NOT NULL, ${selectPeriod(entity, 'c')}, ${content('c')}
       FROM ${from} LEFT JOIN LATERAL (
         SELECT * FROM ${currentTable(entity)} WHERE space = ${statement.space} AND key = ask.key ORDER BY valid_from
       ) c ON TRUE ORDER BY ask.n, c.valid_from`
    : `SELECT ask.n::int, v.version, v._operation, ${hasContentSql('v')}, NULL, NULL, ${content('v')} FROM ${from}`;

  // A prepared statement cannot outlive a change to its columns' types, so each shape has its own.
  const found = await database.rows(statement.sql(`${text} -- shape ${layout.shape}`));
  return byAsk(keys.length, found, (row) => row).map((rows, index) => ({
    entity,
    key: keys[index]!,
    version: (rows[0]?.[1] as number | undefined) ?? 0,
    erased: rows[0]?.[2] === 'ERASE',
    timeline: rows
      .filter((row) => row[3])
      .map((row) => ({ ...decodePeriod(row, 4), value: decodeWhole(entity, layout, row.slice(6)) })),
  }));
}

function decodeWhole(entity: Entity, layout: Layout, cells: readonly unknown[]): RecordRow {
  const record = decodeRecord(entity, cells, layout.unknown.length);
  carry(record.content, layout, ({ type }, index) => {
    const cell = cells[index] as Json;
    return type === 'json' && typeof cell === 'string' ? (JSON.parse(cell) as Json) : cell;
  });
  return record;
}
