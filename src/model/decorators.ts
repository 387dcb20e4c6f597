import {
  declareEntity,
  declareMember,
  type Declaration,
  type EntityOptions,
  type FollowsOptions,
  type PinnedOptions,
  type RelationMode,
  type SelectiveOptions,
  type StoredOptions,
} from './declarations';
import { SetupError } from './errors';
import { mapToTypeOrm } from './typeorm-mapping';
import type { ValueType } from './value-types';
import type { EntityClass, VersionedRecord } from './versioned-record';

// Decorators only take notes. A target class may not exist yet, so the checks wait for `Model`.

type MemberDecorator = (prototype: VersionedRecord, name: string) => void;

/** Makes a class a TypeORM entity, keyed by space, key and version, and a type in the GraphQL API. */
export function VersionedEntity(options: EntityOptions = {}): (entityClass: EntityClass) => void {
  return (entityClass) => {
    declareEntity(entityClass, options);
    mapToTypeOrm(entityClass, options);
  };
}

/** A field that each version stores. */
export function Stored(type: ValueType, options: StoredOptions = {}): MemberDecorator {
  return member((name) => ({ kind: 'value', name, type, options }));
}

/** A relation that shows its target as it is at the reader's viewpoint. */
export function Follows(target: () => EntityClass, options: FollowsOptions = {}): MemberDecorator {
  return relation('follows', target, options);
}

/** A relation that shows one version of its target, always. */
export function Pinned(target: () => EntityClass, options: PinnedOptions = {}): MemberDecorator {
  return relation('pinned', target, options);
}

/** A relation that each record either pins or follows. */
export function Selective(target: () => EntityClass, options: SelectiveOptions = {}): MemberDecorator {
  return relation('selective', target, options);
}

/** The records of another entity whose relation `back` points to this record. */
export function Reverse<T extends VersionedRecord>(
  referrer: () => EntityClass<T>,
  back: keyof T & string,
  options: { readonly description?: string } = {},
): MemberDecorator {
  return member((name) => ({ kind: 'collection', name, referrer, back, options }));
}

/** Many-to-many: the `onward` targets of the link records whose relation `back` points to this record. */
export function Through<T extends VersionedRecord>(
  link: () => EntityClass<T>,
  back: keyof T & string,
  onward: keyof T & string,
  options: { readonly description?: string } = {},
): MemberDecorator {
  return member((name) => ({ kind: 'collection', name, referrer: link, back, onward, options }));
}

function relation(mode: RelationMode, target: () => EntityClass, options: SelectiveOptions): MemberDecorator {
  return member((name) => ({ kind: 'relation', name, mode, target, options }));
}

function member(declaration: (name: string) => Declaration): MemberDecorator {
  return (prototype, name: unknown) => {
    if (typeof name !== 'string') {
      throw new SetupError('Annals needs "experimentalDecorators": true in tsconfig.json, as TypeORM does.');
    }
    declareMember(prototype.constructor, declaration(name));
  };
}
