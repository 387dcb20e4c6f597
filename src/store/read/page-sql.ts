import { refuseArchivedSql } from '../sql/archived';
import { fromCurrent, hasContentSql, recordAt, recordsAt } from '../sql/sources';
import type { Subject } from '../sql/where';
import type { Window } from './window';

export type Condition = (subject: Subject) => string;

export function matching(subject: Subject, condition: Condition): string {
  const { statement, entity, alias, at } = subject;
  return `FROM ${recordsAt(statement, entity, at)} ${alias} WHERE ${condition(subject)}`;
}

/** One window of the records that meet a condition, in a form that lets an index stop at the window's end. */
export function pageSql(subject: Subject, condition: Condition, window: Window): string {
  if (subject.at.recent) return livePage(subject, condition, window);
  if (!subject.entity.validTime) return pastPage(subject, condition, window);
  return `(SELECT * ${matching(subject, condition)} AND ${window.sql(subject.statement, subject.alias)})`;
}

/** Each half gets the limit too. With it only outside, the planner may fetch every match and sort them. */
function livePage(subject: Subject, condition: Condition, window: Window): string {
  const { statement, entity, alias, at } = subject;
  const filter = condition(subject);
  // Without statistics, as after an import, the planner takes a space for smaller than a page, and would sort it
  // all for each one. The primary key is always right for a plain walk.
  const isPlainWalk = filter === 'TRUE' && window.order.length === 1;
  const ending = `WHERE ${filter} AND ${window.sql(statement, alias, isPlainWalk)}`;
  const halves = fromCurrent(statement, entity, at).map(
    (half) => `(SELECT * FROM (${half}) ${alias} ${ending})`,
  );
  return `(SELECT * FROM (${halves.join(' UNION ALL ')}) ${alias} ${window.endSql(alias)})`;
}

/**
 * Of a record's matching versions that sort alike, only the highest can be in force, and an index on the
 * versions has them side by side. So this probes once for each record, where the anti-join would once for
 * each version. The limit of null has the planner favour the first rows.
 */
function pastPage(subject: Subject, condition: Condition, window: Window): string {
  const { statement, entity, alias, at } = subject;
  const [v, highest] = [statement.alias(), statement.alias()];
  const sorted = window.order.map(({ column }) => `${v}.${column}`).join(', ');
  return `(SELECT ${alias}.* FROM (
      SELECT ${sorted}, max(${v}.version) AS version FROM ${statement.versions(entity)} ${v}
      WHERE ${v}.space = ${statement.space} AND ${v}.commit_number <= ${at.commit} AND ${hasContentSql(v)}
        AND ${condition({ ...subject, alias: v })} AND ${window.boundsSql(statement, v)}
        AND ${refuseArchivedSql(statement.space, at.commit)}
      GROUP BY ${sorted} ORDER BY ${window.orderSql(v)} LIMIT (SELECT NULL::bigint)
    ) ${highest}, LATERAL ${recordAt(statement, entity, `${highest}.key`, at)} ${alias}
    WHERE ${alias}.version <= ${highest}.version ${window.endSql(highest)})`;
}
