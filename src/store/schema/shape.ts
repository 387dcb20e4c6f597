import type { RelationMode } from '../../model/declarations';
import type { Entity, Field } from '../../model/entity';
import type { Json } from '../../model/json';
import type { Model } from '../../model/model';
import { parseValue, type ValueType } from '../../model/value-types';

export interface FieldShape {
  readonly type: ValueType | RelationMode;
  readonly nullable: boolean;
  /** A relation's target table. */
  readonly target?: string;
  readonly values?: readonly string[];
  readonly precision?: number;
  readonly scale?: number;
  /** What older versions were given when the column was added, spelled as the API spells it. */
  readonly fill?: Json;
}

/** What an entity needs of the database. It holds stored names only, so renaming leaves it the same. */
export interface TableShape {
  readonly validTime: boolean;
  readonly fields: Readonly<Record<string, FieldShape>>;
  readonly uniques: readonly (readonly string[])[];
  readonly indexes: readonly (readonly string[])[];
  /** The fields that the model has given up. They stay in `fields`, as nullable. */
  readonly retired?: readonly string[];
}

/** Table shapes by table. Each migration of a model records the result in `annals.shapes`. */
export type Shape = Readonly<Record<string, TableShape>>;

export function shapeOf(model: Model): Shape {
  return Object.fromEntries(model.entities.map((entity) => [entity.table, tableShapeOf(entity)]));
}

export function tableIn(shape: Shape, table: string): TableShape | undefined {
  return Object.hasOwn(shape, table) ? shape[table] : undefined;
}

export function includesSet(sets: TableShape['indexes'], set: readonly string[]): boolean {
  return sets.some((other) => other.join() === set.join());
}

export function isRelationShape({ type }: FieldShape): boolean {
  return type === 'follows' || type === 'pinned' || type === 'selective';
}

function tableShapeOf({ validTime, fields, uniques, indexes, retired }: Entity): TableShape {
  const columnsOf = (sets: Entity['uniques']): string[][] =>
    sets.map((set) => set.map(({ column }) => column)).sort();
  return {
    validTime,
    fields: Object.fromEntries(fields.map((field) => [field.column, fieldShapeOf(field)])),
    uniques: columnsOf(uniques),
    indexes: columnsOf(indexes),
    retired: retired.length > 0 ? retired.toSorted() : undefined,
  };
}

function fieldShapeOf(field: Field): FieldShape {
  const { nullable } = field;
  if (field.kind === 'relation') return { type: field.mode, nullable, target: field.target.table };
  const { type, precision, scale } = field;
  const fills = !nullable && field.default !== undefined && typeof field.default !== 'function';
  const fill = fills ? parseValue(type, field.default, field) : undefined;
  return { type, nullable, values: field.values?.toSorted(), precision, scale, fill };
}
