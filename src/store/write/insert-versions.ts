import { escapeIdentifier } from 'pg';
import type { Entity } from '../../model/entity';
import { VALUE_TYPES } from '../../model/value-types';
import { copiedColumns } from '../chain/stored-tables';
import type { SealedVersion } from '../chain/seal';
import type { Queryable } from '../database';
import { currentTable, versionsTable } from '../sql/names';
import { hasContentSql } from '../sql/sources';
import { Statement } from '../sql/statement';
import type { Layout } from './carried';
import type { RecordState } from './record-state';

export interface Transition {
  readonly before: RecordState;
  readonly after: RecordState;
}

/** Appends versions, and derives the current table's rows from what was stored. */
export async function insertVersions(
  transaction: Queryable,
  space: string,
  entity: Entity,
  layout: Layout,
  versions: readonly SealedVersion[],
  records: readonly Transition[],
): Promise<void> {
  const statement = new Statement(space);
  const append = appendSql(statement, entity, layout, versions);
  if (entity.validTime) {
    await transaction.rows(statement.sql(append));
    await replaceSpans(transaction, space, entity, layout, records);
    return;
  }
  const columns = copiedColumns(layout);
  const updated = ['version', 'commit_number', ...layout.columns.map(({ name }) => escapeIdentifier(name))];
  const gone = records.filter(({ after }) => after.timeline.length === 0).map(({ after }) => after.key);
  const remove = (): string => `, removed AS (DELETE FROM ${currentTable(entity)}
    WHERE space = ${statement.space} AND key = ANY(${statement.param(gone, 'text[]')}))`;
  await transaction.rows(
    statement.sql(`WITH added AS (${append} RETURNING *) ${gone.length > 0 ? remove() : ''}
      INSERT INTO ${currentTable(entity)} (space, ${columns})
      SELECT space, ${columns} FROM (SELECT DISTINCT ON (key) * FROM added ORDER BY key, version DESC) v
      WHERE ${hasContentSql('v')}
      ON CONFLICT (space, key) DO UPDATE SET ${updated.map((name) => `${name} = excluded.${name}`).join(', ')}`),
  );
}

function appendSql(
  statement: Statement,
  entity: Entity,
  layout: Layout,
  versions: readonly SealedVersion[],
): string {
  const columns = [
    { name: 'key', type: 'text' },
    { name: 'version', type: 'integer' },
    { name: 'commit_number', type: 'bigint' },
    { name: '_ordinal', type: 'integer' },
    { name: '_operation', type: 'text' },
    { name: '_changed', type: 'text[]' },
    { name: '_salt', type: 'bytea' },
    { name: '_digest', type: 'bytea' },
    ...(entity.validTime ? ['valid_from', 'valid_to'].map((name) => ({ name, type: 'timestamptz' })) : []),
    ...layout.columns.map(({ name, type }) => ({
      name: escapeIdentifier(name),
      type: VALUE_TYPES[type].sql,
    })),
  ];
  const rows = versions.map((row) =>
    Object.assign(row.cells, {
      key: row.key,
      version: row.version,
      commit_number: row.commit,
      _ordinal: row.ordinal,
      _operation: row.operation,
      _changed: row.changed,
      _salt: row.salt && `\\x${row.salt}`,
      _digest: row.digest && `\\x${row.digest}`,
      valid_from: row.from ?? undefined,
      valid_to: row.to ?? undefined,
    }),
  );
  return `INSERT INTO ${versionsTable(entity)} (space, ${columns.map(({ name }) => name).join(', ')})
    SELECT ${statement.space}, * FROM json_to_recordset(${statement.param(JSON.stringify(rows), 'json')})
      AS given(${columns.map(({ name, type }) => `${name} ${type}`).join(', ')})`;
}

/** With valid time, the current table has a row for each span. Only the spans that moved are rewritten. */
async function replaceSpans(
  transaction: Queryable,
  space: string,
  entity: Entity,
  layout: Layout,
  records: readonly Transition[],
): Promise<void> {
  const onlyIn = (state: RecordState, other: RecordState): RecordState['timeline'] => {
    const shared = new Set(other.timeline);
    return state.timeline.filter((span) => !shared.has(span));
  };
  const run = async (
    spans: RecordState['timeline'],
    text: (from: string, space: string) => string,
  ): Promise<void> => {
    if (spans.length === 0) return;
    const statement = new Statement(space);
    const from = statement.batch(spans, {
      key: ['text', ({ value }) => value.key],
      version: ['int', ({ value }) => value.version],
      valid_from: ['timestamptz', (span) => span.from],
      valid_to: ['timestamptz', (span) => span.to],
    });
    await transaction.rows(statement.sql(text(from, statement.space)));
  };
  await run(
    records.flatMap(({ before, after }) => onlyIn(before, after)),
    (from, inSpace) => `DELETE FROM ${currentTable(entity)} c USING ${from}
      WHERE c.space = ${inSpace} AND c.key = ask.key AND c.valid_from = ask.valid_from`,
  );
  await run(
    records.flatMap(({ before, after }) => onlyIn(after, before)),
    (
      from,
      inSpace,
    ) => `INSERT INTO ${currentTable(entity)} (space, valid_from, valid_to, ${copiedColumns(layout)})
      SELECT v.space, ask.valid_from, ask.valid_to, ${copiedColumns(layout, 'v')} FROM ${from}, LATERAL (
        SELECT * FROM ${versionsTable(entity)}
        WHERE space = ${inSpace} AND key = ask.key AND version = ask.version LIMIT 1) v`,
  );
}
