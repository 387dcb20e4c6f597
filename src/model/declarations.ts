import type { Caller } from './caller';
import type { DecimalBounds } from './decimal';
import type { ValueType } from './value-types';
import type { EntityClass } from './versioned-record';

export interface EntityOptions {
  /** Shown in the GraphQL schema. */
  readonly description?: string;
  /** The name of the list query, where the English plural of the class name is wrong. */
  readonly plural?: string;
  /** The stem of its tables' names; by default the class name in snake case. Set it to rename the class. */
  readonly table?: string;
  /** Whether each version also says when it holds in the world. */
  readonly validTime?: boolean;
  /**
   * Narrows which records a caller who is not an admin sees and writes: a filter, true for all, or false for
   * none. A filter that holds null or undefined anywhere matches nothing.
   */
  readonly rule?: (caller: Caller) => object | boolean;
  /** Refuses every direct write but an admin's import or erasure. Changes must be proposed and approved. */
  readonly requiresApproval?: boolean;
  /** Logs who reads which of its records. */
  readonly auditReads?: boolean;
  /** Sets of fields that are unique together. */
  readonly unique?: readonly (readonly string[])[];
  /** Sets of fields to index together. */
  readonly indexes?: readonly (readonly string[])[];
  /** The stored names of fields that the class no longer has. Their data is hidden, kept and carried forward. */
  readonly retired?: readonly string[];
}

export interface FieldOptions {
  /** Shown in the GraphQL schema. */
  readonly description?: string;
  readonly nullable?: boolean;
  /** Unique among current records. Nulls never clash. */
  readonly unique?: boolean;
  /** Restricts it to admins, and to callers with one of these roles. */
  readonly roles?: readonly string[];
  /** The name that it is stored under; by default its own in snake case. Set it to rename the field. */
  readonly column?: string;
}

export interface StoredOptions extends FieldOptions, DecimalBounds {
  /** Stored when a create or a put omits the field. A function is called for each write. */
  readonly default?: unknown;
  readonly index?: boolean;
  /** For an enum: its values, as a list or a TypeScript string enum. */
  readonly values?: readonly string[] | Readonly<Record<string, string>>;
  /** For an enum: its GraphQL name; by default the class name and the field name. */
  readonly enumName?: string;
}

export interface FollowsOptions extends FieldOptions {
  /** Lets the target be deleted while this follows it. The relation then reads null. */
  readonly mayDangle?: boolean;
}

export interface PinnedOptions extends FieldOptions {
  /** A date or instant field of this entity. A pin takes the target's version in force then. */
  readonly effectiveAt?: string;
}

export type SelectiveOptions = FollowsOptions & PinnedOptions;

export type RelationMode = 'follows' | 'pinned' | 'selective';

export interface StoredDeclaration {
  readonly kind: 'value';
  readonly name: string;
  readonly type: ValueType;
  readonly options: StoredOptions;
}

export interface RelationDeclaration {
  readonly kind: 'relation';
  readonly name: string;
  readonly mode: RelationMode;
  readonly target: () => EntityClass;
  readonly options: SelectiveOptions;
}

export interface CollectionDeclaration {
  readonly kind: 'collection';
  readonly name: string;
  /** The entity that refers back to the owner: the listed one, or the link of a many-to-many. */
  readonly referrer: () => EntityClass;
  readonly back: string;
  readonly onward?: string;
  readonly options: { readonly description?: string };
}

export type Declaration = StoredDeclaration | RelationDeclaration | CollectionDeclaration;

const entities = new WeakMap<object, EntityOptions>();
const members = new WeakMap<object, Declaration[]>();

export function declareEntity(entityClass: object, options: EntityOptions): void {
  entities.set(entityClass, options);
}

export function declareMember(entityClass: object, declaration: Declaration): void {
  members.set(entityClass, [...(members.get(entityClass) ?? []), declaration]);
}

export function entityOptionsOf(entityClass: object): EntityOptions | undefined {
  return entities.get(entityClass);
}

/** A class's members, after those that it inherits. */
export function declarationsOf(entityClass: object): Declaration[] {
  const parent = Object.getPrototypeOf(entityClass) as object | null;
  return [...(parent ? declarationsOf(parent) : []), ...(members.get(entityClass) ?? [])];
}
