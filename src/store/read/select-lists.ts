import type { CollectionField, Entity } from '../../model/entity';
import type { Viewpoint } from '../../time/viewpoint';
import type { RecordRow } from '../rows';
import { decodeRecord, selectRecord } from '../sql/select-list';
import { recordsAt } from '../sql/sources';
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
  const rows = await reader.database.rows(
    statement.sql(
      `SELECT ${selectRecord(entity, 'r')} ${matching(subject, where)} AND ${window.sql(statement, 'r')}`,
    ),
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
    subject.statement.sql(`SELECT count(*)::float8 ${matching(subject, where)}`),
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
  const { statement, from, members } = await membersOf(reader, collection, owners, where);
  const rows = await reader.database.rows(
    statement.sql(`SELECT ask.n::int, ${selectRecord(collection.target, 'r')}
      FROM ${from}, LATERAL (SELECT * ${members} AND ${window.sql(statement, 'r')}) r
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
  const { statement, from, members } = await membersOf(reader, collection, owners, where);
  const rows = await reader.database.rows<[number]>(
    statement.sql(`SELECT (SELECT count(*)::float8 ${members}) FROM ${from} ORDER BY ask.n`),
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
): Promise<Pick<Subject, 'statement'> & { from: string; members: string }> {
  const statement = reader.statement();
  const { commit } = await reader.head();
  const { from, at } = statement.batchAt(
    owners,
    owners.every(({ viewpoint }) => viewpoint.commit >= commit),
  );
  const subject = { statement, entity: collection.target, alias: 'r', at };
  return {
    statement,
    from,
    members: `${matching(subject, where)} AND ${memberOfSql(subject, collection, 'ask.key')}`,
  };
}

function matching(subject: Subject, where: unknown): string {
  const { statement, entity, alias, at } = subject;
  return `FROM ${recordsAt(statement, entity, at)} ${alias} WHERE ${whereSql(subject, where)}`;
}
