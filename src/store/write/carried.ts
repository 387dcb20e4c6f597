import { escapeIdentifier } from 'pg';
import type { Content } from '../../model/content';
import type { Entity } from '../../model/entity';
import type { Json } from '../../model/json';
import type { Model } from '../../model/model';
import { selectStoredTables, type StoredColumn } from '../chain/stored-tables';
import type { Queryable } from '../database';
import { contentColumns } from '../sql/names';

/** An entity's content columns as the database has them, which may be more than its class knows. */
export interface Layout {
  readonly shape: number;
  readonly columns: readonly StoredColumn[];
  /** Those of retired fields and of a later release. A writer carries them from version to version. */
  readonly unknown: readonly StoredColumn[];
}

export type Layouts = ReadonlyMap<Entity, Layout>;

type Carried = readonly (readonly [StoredColumn, Json])[];

// Kept beside the content, not in it, so that nothing which shows content can show these.
const carried = new WeakMap<Content, Carried>();
const newest = new WeakMap<Model, { shape: number; layouts: Layouts }>();

/** The layouts that this process last saw. A migration may have changed them since. */
export function lastLayouts(model: Model): { shape: number; layouts: Layouts } | undefined {
  return newest.get(model);
}

/** Reads the shapes only when their id has changed. The commit lock keeps migrations out meanwhile. */
export async function layoutsAt(transaction: Queryable, model: Model, shape: number): Promise<Layouts> {
  const known = newest.get(model);
  if (known?.shape === shape) return known.layouts;
  const tables = await selectStoredTables(transaction);
  const layouts = new Map(
    model.entities.map((entity) => {
      const { columns } = tables.find(({ table }) => table === entity.table)!;
      const own = new Set(contentColumns(entity).map(({ name }) => name));
      const unknown = columns.filter(({ name }) => !own.has(escapeIdentifier(name)));
      return [entity, { shape, columns, unknown }];
    }),
  );
  newest.set(model, { shape, layouts });
  return layouts;
}

export function carry(
  content: Content,
  { unknown }: Layout,
  valueOf: (column: StoredColumn, index: number) => Json,
): void {
  if (unknown.length > 0)
    carried.set(
      content,
      unknown.map((column, index) => [column, valueOf(column, index)]),
    );
}

/** Gives new content the unknown columns of what it replaces or, if it replaces nothing, their fills. */
export function carryForward(content: Content, layout: Layout, before: Content | null): void {
  carry(content, layout, ({ fill = null }, index) => (before ? carriedBy(before)[index]![1] : fill));
}

export function carriedBy(content: Content | null): Carried {
  return (content && carried.get(content)) ?? [];
}
