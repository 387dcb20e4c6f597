import type { Entity } from '../../model/entity';
import { asArchived } from '../archive/archived-error';
import type { RecordRow, VersionRow } from '../rows';
import { decodeRecord, decodeVersion, selectRecord, selectVersion } from '../sql/select-list';
import { recordAt, versionNumbered } from '../sql/sources';
import { byAsk, type KeyAt } from '../sql/statement';
import type { Source } from './source';

export interface KeyVersion {
  readonly key: string;
  readonly version: number;
}

/** What each record is at its viewpoint, live or past. */
export async function selectRecords(
  source: Source,
  entity: Entity,
  asks: readonly KeyAt[],
): Promise<(RecordRow | null)[]> {
  const statement = source.statement();
  const { from, at } = statement.batchAt(asks, false);
  const rows = await source.database.rows(
    statement.sql(`SELECT ask.n::int, r._state, ${selectRecord(entity, 'r')}
      FROM ${from}, LATERAL ${recordAt(statement, entity, 'ask.key', at, true)} r`),
  );
  const decode = (row: unknown[]): RecordRow | null => {
    const state = row[1] as number | null;
    if (state === null) return null;
    const record = decodeRecord(entity, row, 2);
    return state === 0 ? record : asArchived(record, state);
  };
  return byAsk(asks.length, rows, decode).map(([row]) => row ?? null);
}

export async function selectVersions(
  source: Source,
  entity: Entity,
  asks: readonly KeyVersion[],
): Promise<(VersionRow | null)[]> {
  const statement = source.statement();
  const from = statement.batch(asks, {
    key: ['text', ({ key }) => key],
    version: ['int', ({ version }) => version],
  });
  const rows = await source.database.rows(
    statement.sql(`SELECT ask.n::int, ${selectVersion(entity, 'v')}
      FROM ${from}, LATERAL ${versionNumbered(statement, entity, 'ask.key', 'ask.version')} v`),
  );
  return byAsk(asks.length, rows, (row) => decodeVersion(entity, row, 1)).map(([row]) => row ?? null);
}
