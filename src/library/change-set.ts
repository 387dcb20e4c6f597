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
}

/** Collects the changes of one commit, in order. Each method returns the record's key. */
export class ChangeSet {
  readonly #model: Model;
  readonly #changes: Change[];

  /** @internal */
  constructor(model: Model, changes: Change[]) {
    this.#model = model;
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

  #add(verb: Verb, entity: EntityClass, request: ChangeRequest): string {
    const change = parseChange(verb, this.#model.entity(entity), request);
    this.#changes.push(change);
    return change.key;
  }
}
