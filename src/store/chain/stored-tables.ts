import { escapeIdentifier } from 'pg';
import type { Json } from '../../model/json';
import type { ValueType } from '../../model/value-types';
import type { Queryable } from '../database';
import { isRelationShape, type Shape, type TableShape } from '../schema/shape';

export interface StoredColumn {
  readonly name: string;
  readonly type: ValueType;
  readonly fill?: Json;
}

/** An entity's tables as the stored shapes describe them, whether or not the running model knows them. */
export interface StoredTable {
  readonly table: string;
  readonly validTime: boolean;
  /** Every content column that any shape gave it, with its latest type. */
  readonly columns: readonly StoredColumn[];
  /** For each shape that has the table, the columns that its digests cover. */
  readonly covered: ReadonlyMap<number, { all: ReadonlySet<string>; json: ReadonlySet<string> }>;
}

export async function selectStoredTables(database: Queryable): Promise<StoredTable[]> {
  const shapes = await database.rows<[number, Shape]>({
    text: 'SELECT id, tables FROM annals.shapes ORDER BY id',
  });
  const names = new Set(shapes.flatMap(([, tables]) => Object.keys(tables)));
  return [...names].map((table) =>
    toStoredTable(
      table,
      shapes.filter(([, tables]) => Object.hasOwn(tables, table)).map(([id, tables]) => [id, tables[table]!]),
    ),
  );
}

/** The columns that a current row copies from its version. */
export function copiedColumns({ columns }: Pick<StoredTable, 'columns'>, alias?: string): string {
  return ['key', 'version', 'commit_number', ...columns.map(({ name }) => escapeIdentifier(name))]
    .map((name) => (alias ? `${alias}.${name}` : name))
    .join(', ');
}

function toStoredTable(table: string, shapes: readonly [number, TableShape][]): StoredTable {
  const columns = new Map<string, StoredColumn>();
  for (const column of shapes.flatMap(([, shape]) => columnsOf(shape))) {
    columns.set(column.name, { ...column, fill: columns.get(column.name)?.fill ?? column.fill });
  }
  const namesOf = (some: StoredColumn[]): Set<string> => new Set(some.map(({ name }) => name));
  const covered = new Map(
    shapes.map(([id, shape]) => {
      const own = columnsOf(shape);
      return [id, { all: namesOf(own), json: namesOf(own.filter(({ type }) => type === 'json')) }];
    }),
  );
  return { table, validTime: shapes.at(-1)![1].validTime, columns: [...columns.values()], covered };
}

function columnsOf({ fields }: TableShape): StoredColumn[] {
  return Object.entries(fields).flatMap(([name, field]): StoredColumn[] => {
    if (!isRelationShape(field)) return [{ name, type: field.type as ValueType, fill: field.fill }];
    const key: StoredColumn = { name: `${name}_key`, type: 'text' };
    return field.type === 'follows' ? [key] : [key, { name: `${name}_version`, type: 'int' }];
  });
}
