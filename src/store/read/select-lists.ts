import type { CollectionField, Entity } from '../../model/entity';
import type { Viewpoint } from '../../time/viewpoint';
import type { RecordRow } from '../rows';
import { decodeRecord, selectRecord } from '../sql/select-list';
import { hasContentSql, recordAt, recordsAt } from '../sql/sources';
import { byAsk, type KeyAt } from '../sql/statement';
import { memberOfSql, whereSql, type Subject } from '../sql/where';
import type { Reader } from './reader';
import type { Window } from './window';

export async function selectList(
  reader: Reader,
  entity: Entity,
  viewpoint: Viewpoint,
  where: unknown,
  window: Window,
): Promise<RecordRow[]> {
  const subject = await listSubject(reader, entity, viewpoint);
  const { statement } = subject;
  const page = pageSql(subject, (each) => whereSql(each, where), window);
  const rows = await reader.database.rows(
    statement.sql(`SELECT ${selectRecord(entity, 'r')} FROM ${page} r`),
  );
  return rows.map((row) => decodeRecord(entity, row, 0));
}

export async function countList(
  reader: Reader,
  entity: Entity,
  viewpoint: Viewpoint,
  where: unknown,
): Promise<number> {
  const subject = await listSubject(reader, entity, viewpoint);
  const rows = await reader.database.rows<[number]>(
    subject.statement.sql(`SELECT count(*)::float8 ${matching(subject, (each) => whereSql(each, where))}`),
  );
  return rows[0]![0];
}

/** The same window of a collection, for each of many owners. */
export async function selectMembers(
  reader: Reader,
  collection: CollectionField,
  owners: readonly KeyAt[],
  where: unknown,
  window: Window,
): Promise<RecordRow[][]> {
  const { subject, from, isMember } = await membersOf(reader, collection, owners, where);
  const rows = await reader.database.rows(
    subject.statement.sql(`SELECT ask.n::int, ${selectRecord(collection.target, 'r')}
      FROM ${from}, LATERAL ${pageSql(subject, isMember, window)} r
      ORDER BY ask.n, ${window.orderSql('r')}`),
  );
  return byAsk(owners.length, rows, (row) => decodeRecord(collection.target, row, 1));
}

export async function countMembers(
  reader: Reader,
  collection: CollectionField,
  owners: readonly KeyAt[],
  where: unknown,
): Promise<number[]> {
  const { subject, from, isMember } = await membersOf(reader, collection, owners, where);
  const rows = await reader.database.rows<[number]>(
    subject.statement.sql(
      `SELECT (SELECT count(*)::float8 ${matching(subject, isMember)}) FROM ${from} ORDER BY ask.n`,
    ),
  );
  return rows.map(([count]) => count);
}

async function listSubject(reader: Reader, entity: Entity, viewpoint: Viewpoint): Promise<Subject> {
  const statement = reader.statement();
  const { commit } = await reader.head();
  return { statement, entity, alias: 'r', at: statement.at(viewpoint, viewpoint.commit >= commit) };
}

async function membersOf(
  reader: Reader,
  collection: CollectionField,
  owners: readonly KeyAt[],
  where: unknown,
): Promise<{ subject: Subject; from: string; isMember: Condition }> {
  const statement = reader.statement();
  const { commit } = await reader.head();
  const { from, at } = statement.batchAt(
    owners,
    owners.every(({ viewpoint }) => viewpoint.commit >= commit),
  );
  const subject = { statement, entity: collection.target, alias: 'r', at };
  return {
    subject,
    from,
    isMember: (each) => `${whereSql(each, where)} AND ${memberOfSql(each, collection, 'ask.key')}`,
  };
}

type Condition = (subject: Subject) => string;

function matching(subject: Subject, condition: Condition): string {
  const { statement, entity, alias, at } = subject;
  return `FROM ${recordsAt(statement, entity, at)} ${alias} WHERE ${condition(subject)}`;
}

/**
 * A past page takes a short cut. Of a record's matching versions that sort alike, only the highest can be in
 * force, and an index on the versions has them side by side. So it probes once for each record, where the
 * anti-join would once for each version. The limit of null has the planner favour the first rows.
 */
function pageSql(subject: Subject, condition: Condition, window: Window): string {
  const { statement, entity, alias, at } = subject;
  if (at.recent || entity.validTime) {
    return `(SELECT * ${matching(subject, condition)} AND ${window.sql(statement, alias)})`;
  }
  const [v, highest] = [statement.alias(), statement.alias()];
  const sorted = window.order.map(({ column }) => `${v}.${column}`).join(', ');
  return `(SELECT ${alias}.* FROM (
      SELECT ${sorted}, max(${v}.version) AS version FROM ${statement.versions(entity)} ${v}
      WHERE ${v}.space = ${statement.space} AND ${v}.commit_number <= ${at.commit} AND ${hasContentSql(v)}
        AND ${condition({ ...subject, alias: v })} AND ${window.boundsSql(statement, v)}
      GROUP BY ${sorted} ORDER BY ${window.orderSql(v)} LIMIT (SELECT NULL::bigint)
    ) ${highest}, LATERAL ${recordAt(statement, entity, `${highest}.key`, at)} ${alias}
    WHERE ${alias}.version <= ${highest}.version ${window.endSql(highest)})`;
}
