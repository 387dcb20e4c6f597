import { escapeIdentifier } from 'pg';
import { canPin, type Entity, type Field, type Relation } from '../../model/entity';
import { SCHEMA } from '../../model/naming';
import { VALUE_TYPES } from '../../model/value-types';

/**
 * Every index on versions but the primary key is partial, so that only a statement which repeats its condition
 * can use it. The first two hold for all rows. Without them, a planner that has no statistics takes any index
 * that starts with the space for a look-up by key, foreign key checks included, and walks whole histories.
 */
export const VIA = {
  asOf: 'commit_number > 0',
  log: '_ordinal > 0',
  content: '_salt IS NOT NULL',
};

export function versionsTable({ table }: Pick<Entity, 'table'>): string {
  return `${SCHEMA}.${table}_versions`;
}

export function currentTable({ table }: Pick<Entity, 'table'>): string {
  return `${SCHEMA}.${table}_current`;
}

/** The column that holds a field's value, or a relation's key. */
export function columnOf(field: Field): string {
  return escapeIdentifier(field.kind === 'value' ? field.column : `${field.column}_key`);
}

export function pinColumnOf(relation: Relation): string {
  return escapeIdentifier(`${relation.column}_version`);
}

export function sqlTypeOf(field: Field): string {
  return field.kind === 'value' ? VALUE_TYPES[field.type].sql : 'text';
}

interface Column {
  readonly name: string;
  readonly type: string;
}

export function columnsOfField(field: Field): Column[] {
  const pin =
    field.kind === 'relation' && canPin(field) ? [{ name: pinColumnOf(field), type: 'integer' }] : [];
  return [{ name: columnOf(field), type: sqlTypeOf(field) }, ...pin];
}

const columnsByEntity = new WeakMap<Entity, readonly Column[]>();

/** Every statement on records asks for these several times, so they are worked out once. */
export function contentColumns(entity: Entity): readonly Column[] {
  if (!columnsByEntity.has(entity)) columnsByEntity.set(entity, entity.fields.flatMap(columnsOfField));
  return columnsByEntity.get(entity)!;
}

/** The columns that a versions table and a current table share, but for the space and the period. */
export function recordColumns(entity: Entity, alias?: string): string {
  const names = ['key', 'version', 'commit_number', ...contentColumns(entity).map(({ name }) => name)];
  return names.map((name) => (alias ? `${alias}.${name}` : name)).join(', ');
}
