import type { RelationMode } from '../../model/declarations';
import type { Entity, Field } from '../../model/entity';
import type { Json } from '../../model/json';
import type { Model } from '../../model/model';
import type { ValueType } from '../../model/value-types';

export interface FieldShape {
  readonly type: ValueType | RelationMode;
  readonly nullable: boolean;
  /** A relation's target table. */
  readonly target?: string;
  readonly values?: readonly string[];
  /** What older versions were given when the column was added, spelled as the API spells it. */
  readonly fill?: Json;
}

/** What an entity needs of the database. It holds stored names only, so renaming leaves it the same. */
export interface TableShape {
  readonly validTime: boolean;
  readonly fields: Readonly<Record<string, FieldShape>>;
  readonly uniques: readonly (readonly string[])[];
  readonly indexes: readonly (readonly string[])[];
}

/** Table shapes by table. Each migration of a model records the result in `annals.shapes`. */
export type Shape = Readonly<Record<string, TableShape>>;

export function shapeOf(model: Model): Shape {
  return Object.fromEntries(model.entities.map((entity) => [entity.table, tableShapeOf(entity)]));
}

export function isRelationShape({ type }: FieldShape): boolean {
  return type === 'follows' || type === 'pinned' || type === 'selective';
}

function tableShapeOf({ validTime, fields, uniques, indexes }: Entity): TableShape {
  const columnsOf = (sets: Entity['uniques']): string[][] =>
    sets.map((set) => set.map(({ column }) => column)).sort();
  return {
    validTime,
    fields: Object.fromEntries(fields.map((field) => [field.column, fieldShapeOf(field)])),
    uniques: columnsOf(uniques),
    indexes: columnsOf(indexes),
  };
}

function fieldShapeOf(field: Field): FieldShape {
  const { nullable } = field;
  if (field.kind === 'relation') return { type: field.mode, nullable, target: field.target.table };
  return { type: field.type, nullable, values: field.values?.toSorted() };
}
