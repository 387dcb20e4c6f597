import { v7 as uuidv7 } from 'uuid';
import type { Entity, Field, Relation } from '../../model/entity';
import { badInput, parsing } from '../../model/errors';
import { isPlainObject, type Json } from '../../model/json';
import { fieldNamed } from '../../model/model';
import { parseKey } from '../../model/text';
import { parseInstantValue, parseInt32, parseValue } from '../../model/value-types';
import { VersionedRecord } from '../../model/versioned-record';
import type { Instant } from '../../time/instant';
import type { RecordName } from './record-state';

export type Verb = 'create' | 'put' | 'update' | 'delete' | 'erase';

/** A reference as a writer asks for it. Which version a pin takes is settled under the commit lock. */
export interface WantedReference {
  readonly key: string;
  readonly pin: boolean;
  readonly version: number | undefined;
  readonly allowStale: boolean;
  /** Whether naming the same key again, with no version, leaves the reference as it is. */
  readonly keepsPin?: boolean;
}

/** One checked write to one record. */
export interface Change {
  readonly verb: Verb;
  readonly entity: Entity;
  readonly key: string;
  readonly keyIsGenerated?: boolean;
  /** The fields that it sets, by name. A relation is a `WantedReference` or null. */
  readonly values: Readonly<Record<string, Json | WantedReference>>;
  readonly expectedVersion: number | undefined;
  /** Whether `expectedVersion` is a base to merge from, and need not be the highest. */
  readonly merge?: boolean;
  readonly valid: { readonly from?: Instant; readonly to?: Instant };
  /** Whether it brings old values back. Its pins are then taken as they are, and its follows may dangle again. */
  readonly restores?: boolean;
  /** The fields that even a put carries forward, such as those that its caller cannot see. */
  readonly keeps?: readonly Field[];
  /** The receipt that its write will look for, so that a group can load all of them with its records. */
  readonly receiptId?: string;
}

export interface ChangeRequest {
  readonly key?: unknown;
  readonly values?: unknown;
  readonly expectedVersion?: unknown;
  readonly merge?: unknown;
  readonly valid?: unknown;
}

/** Checks all that can be known without the database, so that bad input never joins a group. */
export function parseChange(verb: Verb, entity: Entity, request: ChangeRequest): Change {
  const { key, expectedVersion } = request;
  const keyIsGenerated = verb === 'create' && key == null;
  return {
    verb,
    entity,
    key: keyIsGenerated ? uuidv7() : parsing('key', () => parseKey(key)),
    keyIsGenerated,
    values:
      verb === 'delete' || verb === 'erase' ? {} : parseValues(entity, request.values, verb !== 'update'),
    expectedVersion:
      expectedVersion == null ? undefined : parseVersion('expectedVersion', expectedVersion, 0),
    merge: parseMerge(verb, request),
    valid: parseValid(entity, request.valid),
  };
}

/** The records that some changes write or refer to. */
export function recordsOf(changes: readonly Change[]): RecordName[] {
  return changes.flatMap((change) => [
    change,
    ...change.entity.relations.flatMap(({ name, target }) => {
      const wanted = change.values[name] as WantedReference | null | undefined;
      return wanted ? [{ entity: target, key: wanted.key }] : [];
    }),
  ]);
}

export function parseVersion(subject: string, value: unknown, least = 1): number {
  const version = parsing(subject, () => parseInt32(value));
  if (version < least) throw badInput(`${subject}: versions count from 1.`);
  return version;
}

export function parseFieldValue(field: Field, value: unknown): Json | WantedReference {
  const label = `${field.owner.name}.${field.name}`;
  if (value === null || value === undefined) {
    if (field.nullable) return null;
    throw badInput(`${label} is required. Give it a value.`, { field: field.name });
  }
  if (field.kind === 'relation') return parseReference(label, field, value);
  return parsing(label, () => parseValue(field.type, value, field));
}

export function parseMerge(verb: string, { merge, expectedVersion }: ChangeRequest): boolean {
  if (merge == null || merge === false) return false;
  if (merge !== true) throw badInput('merge: expected true or false.');
  if (verb !== 'update') throw badInput(`merge: only an update can merge. Leave it out of a ${verb}.`);
  if (!expectedVersion) {
    throw badInput('merge: name the version that the edit was based on, with expectedVersion or a view id.');
  }
  return true;
}

function parseValues(entity: Entity, given: unknown, whole: boolean): Change['values'] {
  if (!isPlainObject(given)) throw badInput(`Expected an object with the fields of ${entity.name}.`);
  const values: Record<string, Json | WantedReference> = {};
  for (const [name, value] of Object.entries(given)) {
    const field = fieldNamed(entity, name);
    if (value !== undefined) values[name] = parseFieldValue(field, value);
  }
  for (const field of whole ? entity.fields : []) {
    const defaulted = field.kind === 'value' && field.default !== undefined;
    // A put may carry a restricted field forward, which only planning can tell.
    if (values[field.name] === undefined && !defaulted && !field.roles) parseFieldValue(field, null);
  }
  return values;
}

function parseReference(label: string, { mode, target }: Relation, value: unknown): WantedReference {
  const isRecord = value instanceof VersionedRecord;
  if (isRecord && value.constructor !== target.entityClass) {
    throw badInput(`${label}: expected a record of ${target.name}, not of ${value.constructor.name}.`);
  }
  const given: Record<string, unknown> = isPlainObject(value) ? value : { key: value };
  // Every record has a version, so passing one is no request to pin a relation that cannot.
  const asked = isRecord && mode === 'follows' ? undefined : (given.version ?? given.pinnedVersion);
  const version = asked == null ? undefined : parseVersion(`${label}.version`, asked);
  const pin = given.pin == null ? version !== undefined || mode === 'pinned' : given.pin === true;
  if (pin && mode === 'follows') throw badInput(`${label} always follows. Leave out version and pin.`);
  if (!pin && mode === 'pinned') throw badInput(`${label} is always pinned. Leave out pin.`);
  if (!pin && version !== undefined) throw badInput(`${label}: a version pins. Leave out version or pin.`);
  return {
    key: parsing(label, () => parseKey(given.key)),
    pin,
    version,
    allowStale: given.allowStale === true,
  };
}

export function parseValid(entity: Entity, valid: unknown): Change['valid'] {
  if (valid == null) return {};
  if (!entity.validTime) throw badInput(`${entity.name} has no valid time. Leave out valid.`);
  if (!isPlainObject(valid)) throw badInput('valid: expected a period, as in { from, to }.');
  const bound = (name: string): Instant | undefined =>
    valid[name] == null ? undefined : parsing(`valid.${name}`, () => parseInstantValue(valid[name]));
  return { from: bound('from'), to: bound('to') };
}
