import type { Reader } from './read/reader';
import type { Window } from './read/window';
import { currentTable, versionsTable } from './sql/names';
import type { Statement } from './sql/statement';

export interface SpaceCounts {
  readonly records: number;
  readonly versions: number;
  readonly commits: number;
}

export async function selectSpaces(reader: Reader, window: Window): Promise<string[]> {
  const statement = reader.statement();
  const rows = await reader.primary.rows<[string]>(
    statement.sql(`SELECT s.name ${reached(reader, statement)} AND ${window.sql(statement, 's')}`),
  );
  return rows.map(([name]) => name);
}

export async function countSpaces(reader: Reader): Promise<number> {
  const statement = reader.statement();
  const rows = await reader.primary.rows<[number]>(
    statement.sql(`SELECT count(*)::int ${reached(reader, statement)}`),
  );
  return rows[0]![0];
}

/** Counts row by row, so it takes as long as the spaces are large. */
export async function selectSpaceCounts(
  { primary, model }: Reader,
  names: readonly string[],
): Promise<SpaceCounts[]> {
  const sum = (counted: string, tables: string[]): string =>
    `(${tables.map((table) => `(SELECT count(${counted}) FROM ${table} WHERE space = s.name)`).join(' + ')})::float8`;
  const rows = await primary.rows<[number, number, number]>({
    text: `SELECT ${sum('DISTINCT key', model.entities.map(currentTable))}, ${sum('*', model.entities.map(versionsTable))}, s.head::float8
      FROM unnest($1::text[]) WITH ORDINALITY AS ask(name, n) JOIN annals.spaces s USING (name) ORDER BY ask.n`,
    values: [names],
  });
  return rows.map(([records, versions, commits]) => ({ records, versions, commits }));
}

function reached({ access }: Reader, statement: Statement): string {
  const names = statement.param(access.caller.spaces ?? [], 'text[]');
  return `FROM annals.spaces s WHERE (s.name = ${statement.space} OR s.name = ANY(${names}) OR '*' = ANY(${names}))`;
}
