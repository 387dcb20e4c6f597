import type { Json } from '../../model/json';
import type { Instant } from '../../time/instant';
import type { CommitRow } from '../rows';
import { instantText } from '../sql/select-list';
import type { Reader } from './reader';
import type { Window } from './window';

const COLUMNS = `c.number::float8, ${instantText('c.at')}, c.author, c.reason, c.metadata`;

type Cells = [number, Instant, string | null, string | null, Json];

export async function selectCommits(
  reader: Reader,
  numbers: readonly number[],
): Promise<(CommitRow | null)[]> {
  const statement = reader.statement();
  const rows = await reader.database.rows<Cells>(
    statement.sql(`SELECT ${COLUMNS} FROM annals.commits c
      WHERE c.space = ${statement.space} AND c.number = ANY(${statement.param(numbers, 'bigint[]')})`),
  );
  const byNumber = new Map(rows.map((row) => [row[0], decode(row)]));
  return numbers.map((number) => byNumber.get(number) ?? null);
}

/** The commits after `since`, up to and including `upTo`. */
export interface LogQuery {
  readonly since: number;
  readonly upTo: number;
}

export async function selectLog(
  reader: Reader,
  { since, upTo }: LogQuery,
  window: Window,
): Promise<CommitRow[]> {
  const statement = reader.statement();
  const rows = await reader.database.rows<Cells>(
    statement.sql(`SELECT ${COLUMNS} FROM annals.commits c
      WHERE c.space = ${statement.space} AND c.number > ${statement.param(since, 'bigint')}
        AND c.number <= ${statement.param(upTo, 'bigint')} AND ${window.sql(statement, 'c')}`),
  );
  return rows.map(decode);
}

function decode([number, at, author, reason, metadata]: Cells): CommitRow {
  return { number, at, author, reason, metadata };
}
