import { escapeIdentifier } from 'pg';
import type { Json } from '../../model/json';
import type { Instant } from '../../time/instant';
import type { Queryable } from '../database';
import { versionsTable, VIA } from '../sql/names';
import type { VersionOutline } from './canonical';
import { rowsOf } from './cursor';
import { exactJson, exactPeriodSql, exactValueSql } from './exact-values';
import type { StoredTable } from './stored-tables';

export interface LoggedVersion extends VersionOutline {
  readonly stored: StoredTable;
  readonly commit: number;
  readonly ordinal: number;
  readonly salt: string | null;
  /** In the order of the table's columns. Undefined stands for a value that no writer stores. */
  readonly values: readonly (Json | undefined)[];
}

type Hex = string | null;
type Bound = Instant | null;
type Row = [number, number, string, number, string, string[], Hex, Hex, Bound, Bound, ...Json[]];

interface Source {
  readonly rest: AsyncGenerator<LoggedVersion, undefined>;
  first: LoggedVersion;
}

/** A space's versions from all tables, by commit and ordinal. It holds one batch for each table. */
export async function* versionLog(
  transaction: Queryable,
  space: string,
  tables: readonly StoredTable[],
): AsyncGenerator<LoggedVersion, undefined> {
  const sources: Source[] = [];
  for (const table of tables) {
    const rest = tableLog(transaction, space, table);
    const { value: first } = await rest.next();
    if (first) sources.push({ rest, first });
  }
  while (sources.length > 0) {
    const source = sources.reduce((a, b) => (precedes(b.first, a.first) ? b : a));
    yield source.first;
    const { value } = await source.rest.next();
    if (value) source.first = value;
    else sources.splice(sources.indexOf(source), 1);
  }
}

function precedes(a: LoggedVersion, b: LoggedVersion): boolean {
  return (a.commit - b.commit || a.ordinal - b.ordinal) < 0;
}

/** One table's versions, or those that meet a condition on `v`. */
export async function* tableLog(
  transaction: Queryable,
  space: string,
  stored: StoredTable,
  condition = 'TRUE',
): AsyncGenerator<LoggedVersion, undefined> {
  const { table, columns } = stored;
  const content = columns.map(({ name, type }) => exactValueSql(`v.${escapeIdentifier(name)}`, type));
  const text = `SELECT v.commit_number::float8, v._ordinal, v.key, v.version, v._operation, v._changed,
      encode(v._salt, 'hex'), encode(v._digest, 'hex'), ${[exactPeriodSql(stored, 'v'), ...content].join(', ')}
    FROM ${versionsTable(stored)} v WHERE space = $1 AND ${VIA.log} AND ${condition}
    ORDER BY v.commit_number, v._ordinal`;
  for await (const row of rowsOf<Row>(transaction, { text, values: [space] })) {
    const [commit, ordinal, key, version, operation, changed, salt, digest, from, to, ...cells] = row;
    const values = cells.map((cell, index) =>
      columns[index]!.type === 'json' ? exactJson(cell as string | null) : cell,
    );
    yield {
      stored,
      table,
      commit,
      ordinal,
      key,
      version,
      operation,
      changed,
      salt,
      digest,
      from,
      to,
      values,
    };
  }
}
