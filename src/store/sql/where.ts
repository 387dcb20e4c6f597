import { canPin, type CollectionField, type Entity, type Relation } from '../../model/entity';
import { badInput, parsing } from '../../model/errors';
import { suggest } from '../../model/suggest';
import { parseBoolean } from '../../model/value-types';
import { allOf, anyOf, compare, entriesOf, not } from './compare';
import { columnOf, pinColumnOf } from './names';
import { pinnedContent, recordAt, recordsAt } from './sources';
import type { At, Statement } from './statement';

/** The row that a condition is about, and the viewpoint that its relations are read at. */
export interface Subject {
  readonly statement: Statement;
  readonly entity: Entity;
  readonly alias: string;
  readonly at: At;
}

/** Checks a `where` and compiles it to a condition. */
export function whereSql(subject: Subject, where: unknown): string {
  const entries = entriesOf(`A ${subject.entity.name} filter`, where ?? {});
  return allOf(entries.filter(([, filter]) => filter !== null).map((entry) => clause(subject, ...entry)));
}

/** Whether the subject is a member of a collection of the record with this key. */
export function memberOfSql(subject: Subject, { back, onward }: CollectionField, ownerKey: string): string {
  for (const relation of onward ? [back, onward] : [back]) subject.statement.access.requireField(relation);
  if (!onward) return `${subject.alias}.${columnOf(back)} = ${ownerKey}`;
  return existsRecord(subject, back.owner, ({ alias }) => [
    `${alias}.${columnOf(back)} = ${ownerKey}`,
    `${alias}.${columnOf(onward)} = ${subject.alias}.key`,
  ]);
}

function clause(subject: Subject, name: string, filter: unknown): string {
  const { statement, entity, alias } = subject;
  const label = `${entity.name}.${name}`;
  if (name === 'not') return not(whereSql(subject, filter));
  if (name === 'and' || name === 'or') {
    if (!Array.isArray(filter)) throw badInput(`${label}: expected a list of filters.`);
    return (name === 'and' ? allOf : anyOf)(filter.map((each) => whereSql(subject, each)));
  }
  if (name === 'key') return compare(statement, { label, sql: `${alias}.key`, type: 'text' }, filter);

  const members = [...entity.fields, ...entity.collections];
  const member = members.find(
    (each) => each.name === name || (each.kind === 'relation' && `${each.name}Ref` === name),
  );
  if (member && member.kind !== 'collection') statement.access.requireField(member);
  switch (member?.kind) {
    case 'value':
      return compare(statement, { ...member, label, sql: `${alias}.${columnOf(member)}` }, filter);
    case 'relation':
      return (member.name === name ? targetMatches : referenceMatches)(subject, member, filter);
    case 'collection':
      return collectionMatches(subject, member, filter);
    case undefined: {
      const advice = suggest(name, ['key', ...members.map((each) => each.name)]);
      throw badInput(`${entity.name} cannot be filtered by "${name}". ${advice}`);
    }
  }
}

/** The filter sees the same version of the target as the relation's field shows. */
function targetMatches(subject: Subject, relation: Relation, where: unknown): string {
  const { statement, alias } = subject;
  const key = `${alias}.${columnOf(relation)}`;
  const followed = (): string =>
    existsRecord(subject, relation.target, (target) => [
      `${target.alias}.key = ${key}`,
      whereSql(target, where),
    ]);
  if (!canPin(relation)) return followed();

  const pin = `${alias}.${pinColumnOf(relation)}`;
  const v = statement.alias();
  const pinned = `EXISTS (SELECT FROM ${pinnedContent(statement, relation.target, key, pin)} ${v}
    WHERE ${pin} IS NOT NULL AND ${whereSql({ ...subject, entity: relation.target, alias: v }, where)})`;
  return relation.mode === 'pinned' ? pinned : anyOf([pinned, allOf([`${pin} IS NULL`, followed()])]);
}

function referenceMatches(subject: Subject, relation: Relation, filter: unknown): string {
  const { statement, entity, alias } = subject;
  const label = `${entity.name}.${relation.name}Ref`;
  const key = `${alias}.${columnOf(relation)}`;
  const tests = new Map([
    ['isNull', () => `${key} IS NULL`],
    ['pinned', () => (canPin(relation) ? `${alias}.${pinColumnOf(relation)} IS NOT NULL` : 'FALSE')],
    ['stale', () => (canPin(relation) ? staleSql(subject, relation) : 'FALSE')],
  ]);
  return allOf(
    entriesOf(label, filter).map(([name, value]) => {
      if (name === 'key')
        return compare(statement, { label: `${label}.key`, sql: key, type: 'text' }, value ?? {});
      const test = tests.get(name);
      if (!test)
        throw badInput(`${label} has no filter "${name}". ${suggest(name, ['key', ...tests.keys()])}`);
      return parsing(`${label}.${name}`, () => parseBoolean(value)) ? test() : not(test());
    }),
  );
}

/** Whether pinning afresh would choose another version. `pinTime` is the same rule outside SQL. */
function staleSql({ statement, alias, at }: Subject, relation: Relation): string {
  const { target, effectiveAt } = relation;
  let when = at;
  if (effectiveAt) {
    const column = `${alias}.${columnOf(effectiveAt)}`;
    const instant = effectiveAt.type === 'date' ? `${column}::timestamp AT TIME ZONE 'UTC'` : column;
    when = { commit: at.commit, validAt: `coalesce(${instant}, ${at.validAt})`, recent: at.recent };
  }
  const fresh = statement.alias();
  return `EXISTS (SELECT FROM ${recordAt(statement, target, `${alias}.${columnOf(relation)}`, when)} ${fresh}
    WHERE ${fresh}.version <> ${alias}.${pinColumnOf(relation)})`;
}

function collectionMatches(subject: Subject, collection: CollectionField, filter: unknown): string {
  const label = `${subject.entity.name}.${collection.name}`;
  const exists = (test: (member: Subject) => string): string =>
    existsRecord(subject, collection.target, (member) => [
      memberOfSql(member, collection, `${subject.alias}.key`),
      test(member),
    ]);
  return allOf(
    entriesOf(label, filter)
      .filter(([, where]) => where !== null)
      .map(([quantifier, where]) => {
        if (quantifier === 'some') return exists((member) => whereSql(member, where));
        if (quantifier === 'none') return `NOT ${exists((member) => whereSql(member, where))}`;
        if (quantifier === 'every') return `NOT ${exists((member) => not(whereSql(member, where)))}`;
        throw badInput(`${label} has no filter "${quantifier}". Use some, every or none.`);
      }),
  );
}

function existsRecord(
  { statement, at }: Subject,
  entity: Entity,
  conditions: (other: Subject) => string[],
): string {
  const alias = statement.alias();
  return `EXISTS (SELECT FROM ${recordsAt(statement, entity, at)} ${alias}
    WHERE ${allOf(conditions({ statement, entity, alias, at }))})`;
}
