import type { EntityOptions, RelationMode } from './declarations';
import type { ValueBounds, ValueType } from './value-types';
import type { EntityClass } from './versioned-record';

/** The checked description of one entity class. Everything after the decorators reads only this. */
export interface Entity {
  readonly name: string;
  readonly entityClass: EntityClass;
  readonly description: string | undefined;
  /** The names of its look-up and list queries. */
  readonly singular: string;
  readonly plural: string;
  readonly table: string;
  readonly validTime: boolean;
  readonly rule: EntityOptions['rule'];
  readonly requiresApproval: boolean;
  readonly auditReads: boolean;
  readonly fields: readonly Field[];
  readonly relations: readonly Relation[];
  readonly collections: readonly CollectionField[];
  readonly uniques: readonly (readonly Field[])[];
  readonly indexes: readonly (readonly Field[])[];
  /** The stored names of the fields that it once had. */
  readonly retired: readonly string[];
}

/** Something that each version stores. */
export type Field = ValueField | Relation;

interface FieldBase {
  readonly owner: Entity;
  readonly name: string;
  /** The permanent name. Tables and digests use it, so a field can be renamed without touching history. */
  readonly column: string;
  readonly description: string | undefined;
  readonly nullable: boolean;
  readonly roles: readonly string[] | undefined;
}

export interface ValueField extends FieldBase, ValueBounds {
  readonly kind: 'value';
  readonly type: ValueType;
  readonly default: unknown;
  readonly enumName: string | undefined;
}

export interface Relation extends FieldBase {
  readonly kind: 'relation';
  readonly mode: RelationMode;
  readonly target: Entity;
  readonly mayDangle: boolean;
  readonly effectiveAt: ValueField | undefined;
}

/** A reverse or many-to-many relation. It stores nothing. */
export interface CollectionField {
  readonly kind: 'collection';
  readonly owner: Entity;
  readonly name: string;
  readonly description: string | undefined;
  readonly target: Entity;
  /** The relation that points to the owner, from the target or from the link. */
  readonly back: Relation;
  /** The link's relation to the target, in a many-to-many. */
  readonly onward: Relation | undefined;
}

export function canPin(relation: Relation): boolean {
  return relation.mode !== 'follows';
}

export function isSortable(field: Field): field is ValueField {
  return field.kind === 'value' && field.type !== 'json' && field.type !== 'text[]';
}
