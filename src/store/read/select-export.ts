import type { Entity } from '../../model/entity';
import type { VersionRow } from '../rows';
import { VIA } from '../sql/names';
import { decodeVersion, selectVersion } from '../sql/select-list';
import { lastVersion } from '../sql/sources';
import type { Reader } from './reader';

/** A stretch of all an entity's versions up to a commit, in the order of writing. */
export async function selectVersionsAfter(
  reader: Reader,
  entity: Entity,
  { after, upTo, size }: { after: VersionRow | undefined; upTo: number; size: number },
): Promise<VersionRow[]> {
  const statement = reader.statement();
  const position = `${statement.param(after?.commit ?? 0, 'bigint')}, ${statement.param(after?.ordinal ?? 0, 'int')}`;
  const rows = await reader.database.rows(
    statement.sql(`SELECT ${selectVersion(entity, 'v')} FROM ${statement.versions(entity)} v
      WHERE v.space = ${statement.space} AND v.${VIA.log} AND (v.commit_number, v._ordinal) > (${position})
        AND v.commit_number <= ${statement.param(upTo, 'bigint')}
      ORDER BY v.commit_number, v._ordinal LIMIT ${statement.param(size, 'int')}`),
  );
  return rows.map((row) => decodeVersion(entity, row, 0));
}

/** The highest version of each key at a commit, or 0 where it has none. */
export async function selectHighestVersions(
  reader: Reader,
  entity: Entity,
  keys: readonly string[],
  commit: number,
): Promise<number[]> {
  const statement = reader.statement();
  const from = statement.batch(keys, { key: ['text', (key) => key] });
  const last = lastVersion(statement, entity, 'ask.key', statement.param(commit, 'bigint'));
  const rows = await reader.database.rows<[number]>(
    statement.sql(`SELECT coalesce((SELECT version FROM ${last} newest), 0) FROM ${from} ORDER BY ask.n`),
  );
  return rows.map(([version]) => version);
}
