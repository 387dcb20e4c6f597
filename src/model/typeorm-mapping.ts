import { Column, Entity, getMetadataArgsStorage, PrimaryColumn, type ColumnOptions } from 'typeorm';
import { declarationsOf, type Declaration, type EntityOptions } from './declarations';
import { SCHEMA, snakeCase } from './naming';
import { refuseTypeOrmWrites } from './refuse-typeorm-writes';
import { isValueType, VALUE_TYPES } from './value-types';
import type { EntityClass } from './versioned-record';

const strays = new WeakMap<EntityClass, string[]>();

/** Registers a class with TypeORM as the entity of its versions table. */
export function mapToTypeOrm(entityClass: EntityClass, options: EntityOptions): void {
  const storage = getMetadataArgsStorage();
  const declared = [...storage.filterColumns(entityClass), ...storage.filterRelations(entityClass)];
  strays.set(
    entityClass,
    declared.map((property) => property.propertyName),
  );

  const prototype = entityClass.prototype as object;
  const table = `${options.table ?? snakeCase(entityClass.name)}_versions`;
  Entity({ schema: SCHEMA, name: table, synchronize: false })(entityClass);
  refuseTypeOrmWrites(entityClass);
  PrimaryColumn('text')(prototype, 'space');
  PrimaryColumn('text')(prototype, 'key');
  PrimaryColumn('integer')(prototype, 'version');
  const toNumber = { from: Number, to: (value: unknown): unknown => value };
  Column('bigint', { name: 'commit_number', transformer: toNumber })(prototype, 'commitNumber');
  for (const [property, column] of declarationsOf(entityClass).flatMap(columnsOf)) {
    // A tombstone has no content, so every column of a versions table is nullable.
    Column({ ...column, nullable: true })(prototype, property);
  }
}

/** The properties that carry TypeORM's own column or relation decorators, which Annals would not store. */
export function strayTypeOrmProperties(entityClass: EntityClass): string[] {
  return strays.get(entityClass) ?? [];
}

function columnsOf(declaration: Declaration): [property: string, ColumnOptions][] {
  if (declaration.kind === 'collection') return [];
  const name = declaration.options.column ?? snakeCase(declaration.name);
  if (declaration.kind === 'value') {
    if (!isValueType(declaration.type)) return [];
    const { sql } = VALUE_TYPES[declaration.type];
    return [[declaration.name, sql === 'text[]' ? { name, type: 'text', array: true } : { name, type: sql }]];
  }
  const key: [string, ColumnOptions] = [`${declaration.name}Key`, { name: `${name}_key`, type: 'text' }];
  if (declaration.mode === 'follows') return [key];
  return [key, [`${declaration.name}Version`, { name: `${name}_version`, type: 'integer' }]];
}
