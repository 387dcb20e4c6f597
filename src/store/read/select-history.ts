import type { Entity } from '../../model/entity';
import type { VersionRow } from '../rows';
import { versionMatchesSql, type LogFilter } from '../sql/log-filter';
import { decodeVersion, selectVersion } from '../sql/select-list';
import { lastVersion } from '../sql/sources';
import type { Statement } from '../sql/statement';
import type { Reader } from './reader';
import type { Window } from './window';

/** A record's versions up to a commit. */
export interface HistoryQuery {
  readonly entity: Entity;
  readonly key: string;
  readonly upTo: number;
  readonly filter?: LogFilter;
}

export async function selectHistory(
  reader: Reader,
  query: HistoryQuery,
  window: Window,
): Promise<VersionRow[]> {
  const statement = reader.statement();
  const rows = await reader.database.rows(
    statement.sql(
      `SELECT ${selectVersion(query.entity, 'v')} ${matching(statement, query)} AND ${window.sql(statement, 'v')}`,
    ),
  );
  return rows.map((row) => decodeVersion(query.entity, row, 0));
}

/** Versions have no gaps, so without a filter the newest one's number is the count. */
export async function countHistory(reader: Reader, query: HistoryQuery): Promise<number> {
  const statement = reader.statement();
  const count = query.filter
    ? `count(*)::int ${matching(statement, query)}`
    : newestVersion(statement, query);
  const rows = await reader.database.rows<[number | null]>(statement.sql(`SELECT ${count}`));
  return rows[0]![0] ?? 0;
}

function matching(statement: Statement, query: HistoryQuery): string {
  const { entity, key, filter } = query;
  return `FROM ${statement.versions(entity)} v
    WHERE v.space = ${statement.space} AND v.key = ${statement.param(key, 'text')}
      AND v.version <= ${newestVersion(statement, query)} AND ${versionMatchesSql(statement, entity, 'v', filter)}`;
}

function newestVersion(statement: Statement, { entity, key, upTo }: HistoryQuery): string {
  const last = lastVersion(statement, entity, statement.param(key, 'text'), statement.param(upTo, 'bigint'));
  return `(SELECT version FROM ${last} newest)`;
}
