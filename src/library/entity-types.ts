import type { Json } from '../model/json';
import type { VersionedRecord } from '../model/versioned-record';
import type { Collection, Reference } from './records';

// The types of inputs and filters, derived from an entity class.

declare const defaulted: unique symbol;

/** Marks a field that has a default, so that a create or a put may leave it out. */
export type Defaulted<T> = T & { readonly [defaulted]?: true };

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- only this form can see `readonly` */
type IsWritable<T, K extends keyof T> =
  (<X>() => X extends Pick<T, K> ? 1 : 2) extends <X>() => X extends { -readonly [P in K]: T[P] } ? 1 : 2
    ? true
    : false;
/* eslint-enable @typescript-eslint/no-unnecessary-type-parameters */

/** The declared members: not the base's, and neither methods nor getters, which are computed. */
type Members<T> = {
  [K in keyof T]-?: T[K] extends (...args: never[]) => unknown
    ? never
    : IsWritable<T, K> extends true
      ? K
      : never;
}[Exclude<keyof T, keyof VersionedRecord>] &
  string;

type KeysOf<T, Kind> = { [K in Members<T>]: NonNullable<T[K]> extends Kind ? K : never }[Members<T>];
type AnyReference = { readonly pinnedVersion: number | null; readonly load: unknown };
type AnyCollection = { readonly list: (options?: never) => unknown };

export type FieldName<T> = Exclude<Members<T>, KeysOf<T, AnyCollection>>;
export type RelationName<T> = KeysOf<T, AnyReference>;

type Omissible<T> = {
  [K in FieldName<T>]: null extends T[K] ? K : typeof defaulted extends keyof T[K] ? K : never;
}[FieldName<T>];

/** A target's key; or its key with a version to pin, which any record or reference that was read has. */
export type ReferenceInput =
  | string
  | {
      readonly key: string;
      readonly version?: number | null;
      /** For a selective relation: whether to pin. By default it pins just when a version is given. */
      readonly pin?: boolean | null;
      /** Accepts a version that a fresh pin would not take. */
      readonly allowStale?: boolean | null;
    };

type Given<V> = V extends AnyReference ? ReferenceInput : string extends V ? V | Date : V;

/** A record's whole state, for a create or a put. */
export type Input<T> = { readonly [K in Exclude<FieldName<T>, Omissible<T>>]: Given<T[K]> } & {
  readonly [K in Omissible<T>]?: Given<T[K]>;
};

/** The fields that an update sets. An omitted one carries forward, and null clears. */
export type Patch<T> = { readonly [K in FieldName<T>]?: Given<T[K]> };

interface ValueFilter<V> {
  readonly eq?: V | null;
  readonly ne?: V | null;
  readonly in?: readonly V[];
  readonly notIn?: readonly V[];
  readonly gt?: V;
  readonly gte?: V;
  readonly lt?: V;
  readonly lte?: V;
  readonly isNull?: boolean;
}

interface TextFilter<V> extends ValueFilter<Given<V>> {
  readonly contains?: string;
  readonly containsIgnoreCase?: string;
  readonly startsWith?: string;
  readonly endsWith?: string;
}

interface ListFilter extends Pick<ValueFilter<readonly string[]>, 'eq' | 'ne' | 'isNull'> {
  readonly has?: string;
  readonly hasAll?: readonly string[];
  readonly hasAny?: readonly string[];
  readonly isEmpty?: boolean;
}

interface JsonFilter extends Pick<ValueFilter<Json>, 'eq' | 'ne' | 'isNull'> {
  readonly contains?: Json;
  readonly hasKey?: string;
}

interface ReferenceFilter {
  readonly key?: TextFilter<string>;
  readonly isNull?: boolean;
  readonly pinned?: boolean;
  readonly stale?: boolean;
}

type FilterFor<V> = [V] extends [Reference<infer Target>]
  ? Where<Target>
  : [V] extends [Collection<infer Member>]
    ? { readonly some?: Where<Member>; readonly every?: Where<Member>; readonly none?: Where<Member> }
    : [V] extends [string]
      ? string extends V
        ? TextFilter<V>
        : Pick<ValueFilter<V>, 'eq' | 'ne' | 'in' | 'notIn' | 'isNull'>
      : [V] extends [number]
        ? ValueFilter<V>
        : [V] extends [boolean]
          ? Pick<ValueFilter<V>, 'eq' | 'ne' | 'isNull'>
          : [V] extends [readonly string[]]
            ? ListFilter
            : JsonFilter;

export type Where<T> = {
  readonly and?: readonly Where<T>[];
  readonly or?: readonly Where<T>[];
  readonly not?: Where<T>;
  readonly key?: TextFilter<string>;
} & { readonly [K in Members<T>]?: FilterFor<NonNullable<T[K]>> } & {
  readonly [K in RelationName<T> as `${K}Ref`]?: ReferenceFilter;
};

export type Order<T> = { readonly [K in KeysOf<T, string | number | boolean> | 'key']?: 'ASC' | 'DESC' };

/** What to group by. The part after a relation is checked when it runs, as relations may form cycles. */
export type GroupPath<T> = 'key' | FieldName<T> | `${RelationName<T>}.${string}`;

/** Sums or averages of number fields: exact strings, but numbers for floats. Null without values. */
export type Totals<T> = { readonly [K in KeysOf<T, string | number>]?: string | number | null };

/** The lowest or highest values of number, date and instant fields. Null without values. */
export type Extremes<T> = { readonly [K in KeysOf<T, string | number>]?: T[K] | null };

/** A filter on commits or on revisions. */
export interface HistoryWhere {
  readonly author?: TextFilter<string> | null;
  /** The commit's time. */
  readonly at?: ValueFilter<string | Date> | null;
  /** The name of an entity. */
  readonly entity?: string | null;
  /** The name of a field that the revision changed. */
  readonly changed?: string | null;
}
