import type { Entity } from '../../model/entity';
import { badInput, parsing } from '../../model/errors';
import type { Model } from '../../model/model';
import { suggest } from '../../model/suggest';
import { parseText } from '../../model/text';
import { allOf, compare, entriesOf } from './compare';
import { VIA } from './names';
import type { Statement } from './statement';

/** A checked filter on history. Its first two parts are about a commit, and the rest about a version. */
export interface LogFilter {
  readonly author?: unknown;
  readonly at?: unknown;
  readonly entity?: Entity;
  readonly changed?: string;
}

const PARTS = ['author', 'at', 'entity', 'changed'];

/** Returns nothing for a filter that lets everything through. `only` is the entity of a record's history. */
export function parseLogFilter(model: Model, where: unknown, only?: Entity): LogFilter | undefined {
  const given = new Map(entriesOf('where', where ?? {}).filter(([, value]) => value !== null));
  if (given.size === 0) return undefined;
  const stray = [...given.keys()].find((name) => !PARTS.includes(name));
  if (stray !== undefined)
    throw badInput(`History cannot be filtered by "${stray}". ${suggest(stray, PARTS)}`);

  const text = (name: string): string | undefined =>
    given.has(name) ? parsing(`where.${name}`, () => parseText(given.get(name))) : undefined;
  const [name, changed] = [text('entity'), text('changed')];
  const entity = name === undefined ? undefined : model.entity(name);
  const scope = entity ?? only;
  const known = new Set(
    (scope ? [scope] : model.entities).flatMap(({ fields }) => fields.map((field) => field.name)),
  );
  if (changed !== undefined && !known.has(changed)) {
    throw badInput(
      `where.changed: ${scope?.name ?? 'the model'} has no field "${changed}". ${suggest(changed, known)}`,
    );
  }
  return { author: given.get('author'), at: given.get('at'), entity, changed };
}

/** Whether a commit matches, and wrote a version that does. */
export function commitMatchesSql(
  statement: Statement,
  model: Model,
  alias: string,
  filter: LogFilter = {},
): string {
  const conditions = commitConditions(statement, alias, filter);
  if (filter.entity === undefined && filter.changed === undefined) return allOf(conditions);
  const written = model.entities.map(
    (entity) => `SELECT FROM ${statement.versions(entity)} v WHERE v.space = ${statement.space}
      AND v.${VIA.log} AND v.commit_number = ${alias}.number AND ${versionCondition(statement, entity, 'v', filter)}`,
  );
  return allOf([...conditions, `EXISTS (${written.join(' UNION ALL ')})`]);
}

/** Whether a version matches, and so does its commit. */
export function versionMatchesSql(
  statement: Statement,
  entity: Entity,
  alias: string,
  filter: LogFilter = {},
): string {
  const own = versionCondition(statement, entity, alias, filter);
  const conditions = commitConditions(statement, 'c', filter);
  if (conditions.length === 0) return own;
  return `${own} AND EXISTS (SELECT FROM ${statement.commits()} c
    WHERE c.space = ${statement.space} AND c.number = ${alias}.commit_number AND ${allOf(conditions)})`;
}

function commitConditions(statement: Statement, alias: string, filter: LogFilter): string[] {
  return (
    [
      ['author', 'text'],
      ['at', 'instant'],
    ] as const
  )
    .filter(([name]) => filter[name] !== undefined)
    .map(([name, type]) =>
      compare(statement, { label: `where.${name}`, sql: `${alias}.${name}`, type }, filter[name]),
    );
}

function versionCondition(
  statement: Statement,
  entity: Entity,
  alias: string,
  { entity: wanted = entity, changed }: LogFilter,
): string {
  if (wanted !== entity) return 'FALSE';
  if (changed === undefined) return 'TRUE';
  const field = entity.fields.find(({ name }) => name === changed);
  if (field) statement.access.requireField(field);
  return field ? `${statement.param(field.column, 'text')} = ANY(${alias}._changed)` : 'FALSE';
}
