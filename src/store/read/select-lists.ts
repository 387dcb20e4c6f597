import type { CollectionField, Entity } from '../../model/entity';
import type { Viewpoint } from '../../time/viewpoint';
import type { RecordRow } from '../rows';
import { decodeRecord, selectRecord } from '../sql/select-list';
import { byAsk, type KeyAt } from '../sql/statement';
import { memberOfSql, whereSql, type Subject } from '../sql/where';
import { matching, pageSql, type Condition } from './page-sql';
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
