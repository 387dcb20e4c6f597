import type { Entity } from '../../model/entity';
import type { Json } from '../../model/json';
import type { Viewpoint } from '../../time/viewpoint';
import type { Reader } from '../read/reader';
import { columnOf } from '../sql/names';
import { spelled } from '../sql/select-list';
import { recordsAt } from '../sql/sources';
import { byAsk } from '../sql/statement';
import { whereSql } from '../sql/where';
import type { Grouping } from './grouping';
import { Joins } from './joins';
import { decodeMeasure, measureSql, type Measure } from './measures';

export interface GroupQuery {
  readonly entity: Entity;
  readonly where: unknown;
  readonly groupings: readonly Grouping[];
  readonly measures: readonly Measure[];
  /** The most groups to read at each viewpoint. */
  readonly limit: number;
}

export interface GroupRow {
  readonly keys: Record<string, Json>;
  readonly count: number;
  readonly figures: ReadonlyMap<Measure, string | number | null>;
}

/** The groups at each viewpoint, in the order of their keys, from one statement. */
export async function selectGroups(
  reader: Reader,
  { entity, where, groupings, measures, limit }: GroupQuery,
  viewpoints: readonly Viewpoint[],
): Promise<GroupRow[][]> {
  const head = await reader.head();
  const statement = reader.statement();
  const asks = statement.batch(viewpoints, {
    commit_number: ['bigint', ({ commit }) => commit],
    valid_at: ['timestamptz', ({ validAt }) => validAt],
  });
  const recent = viewpoints.every(({ commit }) => commit >= head.commit);
  const at = { commit: 'ask.commit_number', validAt: 'ask.valid_at', recent };
  const subject = { statement, entity, at, alias: statement.alias() };

  const joins = new Joins(subject);
  const keys = groupings.map(({ through, field }) => {
    const column = `${joins.aliasOf(through)}.${field ? columnOf(field) : 'key'}`;
    const value = spelled(field?.type ?? 'text', column);
    // 1.5 and 1.50 are one group, whose name must not depend on which came first.
    return { column, value: field?.type === 'decimal' ? `min(${value} COLLATE "C")` : value };
  });
  const columns = keys.map(({ column }) => column).join(', ');
  const cells = [
    ...keys.map(({ value }) => value),
    ...measures.map((each) => measureSql(each, subject.alias)),
  ];

  const rows = await reader.database.rows(
    statement.sql(`SELECT ask.n::int, g.* FROM ${asks}, LATERAL (
      SELECT row_number() OVER (${columns && `ORDER BY ${columns}`}) AS place,
        ${['count(*)::float8', ...cells].map((cell, index) => `${cell} AS cell${index}`).join(', ')}
      FROM ${recordsAt(statement, entity, at)} ${subject.alias} ${joins.sql()}
      WHERE ${whereSql(subject, where)}
      GROUP BY ${columns || '()'} ORDER BY 1 LIMIT ${statement.param(limit, 'bigint')}
    ) g ORDER BY ask.n, g.place`),
  );
  return byAsk(viewpoints.length, rows, ([, , count, ...values]) => ({
    count: count as number,
    keys: Object.fromEntries(groupings.map(({ path }, index) => [path, values[index] as Json])),
    figures: new Map(measures.map((each, index) => [each, decodeMeasure(each, values[keys.length + index])])),
  }));
}
