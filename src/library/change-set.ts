import { checkJsonDepth, isPlainObject } from '../model/json';
import { limitExceeded, type Limits } from '../model/limits';
import type { Model } from '../model/model';
import type { EntityClass, VersionedRecord } from '../model/versioned-record';
import { parseChange, type Change, type ChangeRequest, type Verb } from '../store/write/change';
import type { Input, Patch } from './entity-types';

export interface PeriodOptions {
  /** For an entity with valid time: the period `[from, to)`. By default from the commit's time, without end. */
  readonly valid?: { readonly from?: string | Date | null; readonly to?: string | Date | null } | null;
}

export interface CreateOptions extends PeriodOptions {
  /** By default, a new UUIDv7. */
  readonly key?: string | null;
}

export interface ChangeOptions extends PeriodOptions {
  /** Writes only if this is the record's highest version. 0 means that the record must not exist. */
  readonly expectedVersion?: number | null;
  /** For an update: takes `expectedVersion` as its base, and applies unless the patched fields have changed since. */
  readonly merge?: boolean | null;
}

/** Collects the changes of one commit, in order. Each method returns the record's key. */
export class ChangeSet {
  readonly #model: Model;
  readonly #limits: Limits;
  readonly #changes: Change[];

  /** @internal */
  constructor(model: Model, limits: Limits, changes: Change[]) {
    this.#model = model;
    this.#limits = limits;
    this.#changes = changes;
  }

  create<T extends VersionedRecord>(
    entity: EntityClass<T>,
    input: Input<T>,
    options: CreateOptions = {},
  ): string {
    return this.#add('create', entity, { key: options.key, valid: options.valid, values: input });
  }

  put<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    input: Input<T>,
    options?: ChangeOptions,
  ): string {
    return this.#add('put', entity, { ...options, key, values: input });
  }

  update<T extends VersionedRecord>(
    entity: EntityClass<T>,
    key: string,
    patch: Patch<T>,
    options?: ChangeOptions,
  ): string {
    return this.#add('update', entity, { ...options, key, values: patch });
  }

  delete(entity: EntityClass, key: string, options?: ChangeOptions): string {
    return this.#add('delete', entity, { ...options, key });
  }

  #add(verb: Verb, entityClass: EntityClass, request: ChangeRequest): string {
    if (this.#changes.length >= this.#limits.changes)
      throw limitExceeded(this.#limits, 'changes', 'Split the changes over several commits.');
    const entity = this.#model.entity(entityClass);
    for (const field of entity.fields) {
      if (field.kind === 'value' && field.type === 'json' && isPlainObject(request.values))
        checkJsonDepth(this.#limits, `${entity.name}.${field.name}`, request.values[field.name]);
    }
    const change = parseChange(verb, entity, request);
    this.#changes.push(change);
    return change.key;
  }
}
