import type { Json } from '../../model/json';
import type { Model } from '../../model/model';
import type { Instant } from '../../time/instant';
import type { CommitRow } from '../rows';
import { commitMatchesSql, type LogFilter } from '../sql/log-filter';
import { instantText } from '../sql/select-list';
import type { Statement } from '../sql/statement';
import type { Reader } from './reader';
import type { Source } from './source';
import type { Window } from './window';

const COLUMNS = `c.number::float8, ${instantText('c.at')}, c.author, c.approver, c.reason, c.metadata, encode(c.hash, 'hex')`;

type Cells = [number, Instant, string | null, string | null, string | null, Json, string];

export async function selectCommits(
  source: Source,
  numbers: readonly number[],
): Promise<(CommitRow | null)[]> {
  const statement = source.statement();
  const rows = await source.database.rows<Cells>(
    statement.sql(`SELECT ${COLUMNS} FROM ${statement.commits()} c
      WHERE c.space = ${statement.space} AND c.number = ANY(${statement.opaque(numbers, 'bigint[]')}::bigint[])`),
  );
  const byNumber = new Map(rows.map((row) => [row[0], decode(row)]));
  return numbers.map((number) => byNumber.get(number) ?? null);
}

/** The commits after `since`, up to and including `upTo`. */
export interface LogQuery {
  readonly since: number;
  readonly upTo: number;
  readonly filter?: LogFilter;
}

export async function selectLog(reader: Reader, query: LogQuery, window: Window): Promise<CommitRow[]> {
  const statement = reader.statement();
  const rows = await reader.database.rows<Cells>(
    statement.sql(
      `SELECT ${COLUMNS} ${matching(statement, reader.model, query)} AND ${window.sql(statement, 'c')}`,
    ),
  );
  return rows.map(decode);
}

export async function countLog(reader: Reader, query: LogQuery): Promise<number> {
  if (!query.filter) return Math.max(0, query.upTo - query.since);
  const statement = reader.statement();
  const rows = await reader.database.rows<[number]>(
    statement.sql(`SELECT count(*)::float8 ${matching(statement, reader.model, query)}`),
  );
  return rows[0]![0];
}

function matching(statement: Statement, model: Model, { since, upTo, filter }: LogQuery): string {
  return `FROM ${statement.commits()} c
    WHERE c.space = ${statement.space} AND c.number > ${statement.param(since, 'bigint')}
      AND c.number <= ${statement.param(upTo, 'bigint')} AND ${commitMatchesSql(statement, model, 'c', filter)}`;
}

function decode([number, at, author, approver, reason, metadata, hash]: Cells): CommitRow {
  return { number, at, author, approver, reason, metadata, hash };
}
