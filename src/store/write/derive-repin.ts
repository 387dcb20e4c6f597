import type { Relation } from '../../model/entity';
import { limitExceeded } from '../../model/limits';
import { intersect } from '../../time/period';
import type { Reader } from '../read/reader';
import { columnOf } from '../sql/names';
import { decodePeriod, selectPeriod } from '../sql/select-list';
import { overlapsSql } from '../sql/sources';
import { whereSql } from '../sql/where';
import type { Change } from './change';
import { periodOf } from './plan-change';

/**
 * The changes that pin afresh wherever a matching record's pin is stale. With valid time, each span in the
 * period is matched on its own. The commit lock is held, so the current table is exact.
 */
export async function deriveRepin(
  reader: Reader,
  relation: Relation,
  where: unknown,
  valid: Change['valid'],
): Promise<Change[]> {
  const { owner: entity, name } = relation;
  const viewpoint = await reader.viewpoint({});
  const period = periodOf({ entity, valid }, viewpoint.validAt);
  const statement = reader.statement();
  const subject = { statement, entity, alias: 'c', at: statement.at(viewpoint, true) };
  const matches = whereSql(subject, { and: [where, { [`${name}Ref`]: { stale: true } }] });
  const bound = (instant: string | null): string => statement.param(instant, 'timestamptz');
  const rows = await reader.database.rows(
    statement.sql(`SELECT c.key, c.${columnOf(relation)}, ${selectPeriod(entity, 'c')} FROM ${statement.current(entity)} c
      WHERE c.space = ${statement.space} AND ${matches}
        ${entity.validTime ? `AND ${overlapsSql('c', bound(period.from), bound(period.to))}` : ''}
      ORDER BY 1, 3 LIMIT ${statement.param(reader.limits.changes + 1, 'bigint')}`),
  );
  if (rows.length > reader.limits.changes)
    throw limitExceeded(reader.limits, 'changes', 'Narrow the filter, and repin in several commits.');
  return rows.map((row) => {
    const { from, to } = intersect(decodePeriod(row, 2), period);
    return {
      verb: 'update',
      entity,
      key: row[0] as string,
      values: { [name]: { key: row[1] as string, pin: true, version: undefined, allowStale: false } },
      expectedVersion: undefined,
      valid: { from, to: to ?? undefined },
    };
  });
}
