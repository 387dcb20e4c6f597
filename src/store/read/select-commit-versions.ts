import { limitExceeded } from '../../model/limits';
import type { VersionRow } from '../rows';
import { versionMatchesSql, type LogFilter } from '../sql/log-filter';
import { VIA } from '../sql/names';
import { decodeVersion, selectVersion } from '../sql/select-list';
import { byAsk, type Statement } from '../sql/statement';
import type { Reader } from './reader';
import type { Window } from './window';

/** The same window of the versions that each of many commits wrote, in the order of writing. */
export async function selectCommitVersions(
  reader: Reader,
  numbers: readonly number[],
  filter: LogFilter | undefined,
  window: Window,
): Promise<VersionRow[][]> {
  const { entities } = reader.model;
  const statement = reader.statement();
  const from = commitsBatch(statement, numbers);
  const ending = window.sql(statement, 'v');
  const branches = writtenBy(reader, statement, filter).map(
    (written, index) => `(SELECT ${index} AS entity, v.key, v.version, v._ordinal ${written} AND ${ending})`,
  );
  const rows = await reader.database.rows(
    statement.sql(`SELECT ask.n::int, v.entity, v.key, v.version
      FROM ${from}, LATERAL (SELECT * FROM (${branches.join(' UNION ALL ')}) v WHERE ${ending}) v
      ORDER BY ask.n, ${window.orderSql('v')}`),
  );
  const load = ([, entity, key, version]: unknown[]): Promise<VersionRow | null> =>
    reader.version(entities[entity as number]!, key as string, version as number);
  // A record can leave the caller's sight between the two statements.
  return Promise.all(
    byAsk(numbers.length, rows, load).map(async (versions) =>
      (await Promise.all(versions)).filter((row) => row !== null),
    ),
  );
}

export async function countCommitVersions(
  reader: Reader,
  numbers: readonly number[],
  filter: LogFilter | undefined,
): Promise<number[]> {
  const statement = reader.statement();
  const from = commitsBatch(statement, numbers);
  const counts = writtenBy(reader, statement, filter).map((written) => `(SELECT count(*) ${written})`);
  const rows = await reader.database.rows<[number]>(
    statement.sql(`SELECT (${counts.join(' + ')})::float8 FROM ${from} ORDER BY ask.n`),
  );
  return rows.map(([count]) => count);
}

/** Counts before it loads, as an import's commit can be of any size. */
export async function selectAllCommitVersions(reader: Reader, number: number): Promise<VersionRow[]> {
  const [count] = await countCommitVersions(reader, [number], undefined);
  if (count! > reader.limits.changes) {
    const remedy = `Commit ${number} is too large to undo at once. Revert its records one by one, or raise the limit.`;
    throw limitExceeded(reader.limits, 'changes', remedy);
  }
  const versions: VersionRow[][] = [];
  for (const entity of reader.model.entities) {
    const statement = reader.statement();
    const rows = await reader.database.rows(
      statement.sql(`SELECT ${selectVersion(entity, 'v')} FROM ${statement.versions(entity)} v
        WHERE v.space = ${statement.space} AND v.${VIA.log} AND v.commit_number = ${statement.param(number, 'bigint')}`),
    );
    versions.push(rows.map((row) => decodeVersion(entity, row, 0)));
  }
  return versions.flat().sort((a, b) => a.ordinal - b.ordinal);
}

function commitsBatch(statement: Statement, numbers: readonly number[]): string {
  return statement.batch(numbers, { number: ['bigint', (number) => number] });
}

function writtenBy({ model }: Reader, statement: Statement, filter: LogFilter | undefined): string[] {
  return model.entities.map(
    (entity) =>
      `FROM ${statement.versions(entity)} v WHERE v.space = ${statement.space}
        AND v.${VIA.log} AND v.commit_number = ask.number AND ${versionMatchesSql(statement, entity, 'v', filter)}`,
  );
}
