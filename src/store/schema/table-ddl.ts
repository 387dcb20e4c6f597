import { createHash } from 'node:crypto';
import { escapeIdentifier } from 'pg';
import { VALUE_TYPES, type ValueType } from '../../model/value-types';
import { currentTable, versionsTable, VIA } from '../sql/names';
import { isRelationShape, type FieldShape, type TableShape } from './shape';

/** Keys compare by bytes: it is fast, and the same on every machine. */
const KEY = 'text COLLATE "C"';
const MAX_NAME_LENGTH = 63;

/** An entity's two tables, with their indexes and guards. Foreign keys come once every table exists. */
export function createTablesSql(table: string, shape: TableShape): string[] {
  const versions = versionsTable({ table });
  const outline = [
    `space ${KEY} NOT NULL`,
    `key ${KEY} NOT NULL`,
    'version integer NOT NULL',
    'commit_number bigint NOT NULL',
    ...(shape.validTime
      ? ['valid_from timestamptz NOT NULL', 'valid_to timestamptz CHECK (valid_to > valid_from)']
      : []),
  ];
  const content = (required: boolean): string[] =>
    Object.entries(shape.fields).flatMap(([name, field]) => columnDefinitions(name, field, required));
  return [
    createTable(versions, [
      ...outline,
      ...content(false),
      '_ordinal integer NOT NULL',
      '_operation text NOT NULL',
      '_changed text[] NOT NULL',
      '_salt bytea',
      '_digest bytea',
      '_first integer GENERATED ALWAYS AS (1) STORED',
      'PRIMARY KEY (space, key, version)',
    ]),
    `CREATE INDEX ${nameOf(table, 'as_of')}
  ON ${versions} (space, key, commit_number, version) WHERE ${VIA.asOf}`,
    `CREATE INDEX ${nameOf(table, 'log')}
  ON ${versions} (space, commit_number, _ordinal) WHERE ${VIA.log}`,
    `CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON ${versions}
  FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`,
    `CREATE TRIGGER erasure_only BEFORE UPDATE ON ${versions}
  FOR EACH ROW EXECUTE FUNCTION annals.refuse_all_but_erasure()`,
    createTable(currentTable({ table }), [
      ...outline,
      ...content(true),
      `PRIMARY KEY (space, key${shape.validTime ? ', valid_from' : ''})`,
    ]),
    ...shape.indexes.flatMap((fields) => indexSql(table, shape, fields, 'index')),
    ...shape.uniques.flatMap((fields) => indexSql(table, shape, fields, 'unique')),
  ];
}

/**
 * A pin refers to its version. A follow refers to version 1, through the constant column `_first`: that row
 * exists for as long as the key does, whereas the current row goes with a deletion that may dangle.
 */
export function foreignKeysSql(table: string, name: string, { type, target }: FieldShape): string[] {
  if (target === undefined) return [];
  const add = (role: string, version: string): string =>
    `ALTER TABLE ${versionsTable({ table })} ADD CONSTRAINT ${nameOf(table, name, role)}
  FOREIGN KEY (space, ${escapeIdentifier(`${name}_key`)}, ${version})
  REFERENCES ${versionsTable({ table: target })} (space, key, version) DEFERRABLE INITIALLY DEFERRED`;
  return [
    ...(type === 'pinned' ? [] : [add('follows', '_first')]),
    ...(type === 'follows' ? [] : [add('pins', escapeIdentifier(`${name}_version`))]),
  ];
}

/**
 * A plain default would fill tombstones and erased versions too, and an UPDATE would need the guards off. A
 * generated column gives just the versions with content their fill, and is then made an ordinary one.
 */
export function addFieldSql(table: string, name: string, field: FieldShape): string[] {
  const [versions, current] = [
    `ALTER TABLE ${versionsTable({ table })}`,
    `ALTER TABLE ${currentTable({ table })}`,
  ];
  const definitions = columnDefinitions(name, field, false);
  if (field.nullable) {
    return [versions, current].map((alter) => `${alter} ADD ${definitions.join(', ADD ')}`);
  }
  const [column, fill] = [escapeIdentifier(name), fillSql(field)];
  return [
    `${versions} ADD ${definitions[0]!}\n  GENERATED ALWAYS AS (CASE WHEN ${VIA.content} THEN ${fill} END) STORED`,
    `${versions} ALTER ${column} DROP EXPRESSION`,
    `${current} ADD ${definitions[0]!} NOT NULL DEFAULT ${fill}`,
    `${current} ALTER ${column} DROP DEFAULT`,
  ];
}

export function alterFieldSql(table: string, name: string, from: FieldShape, to: FieldShape): string[] {
  const current = currentTable({ table });
  const columns = isRelationShape(to)
    ? [`${name}_key`, ...(to.type === 'pinned' ? [`${name}_version`] : [])]
    : [name];
  const retyped =
    isRelationShape(to) || sqlType(from) === sqlType(to) ? [] : [versionsTable({ table }), current];
  const freed = to.nullable && !from.nullable ? columns : [];
  return [
    ...retyped.map((each) => `ALTER TABLE ${each} ALTER ${escapeIdentifier(name)} TYPE ${sqlType(to)}`),
    ...freed.map((column) => `ALTER TABLE ${current} ALTER ${escapeIdentifier(column)} DROP NOT NULL`),
  ];
}

export function dropIndexSql(
  table: string,
  shape: TableShape,
  fields: readonly string[],
  kind: 'index' | 'unique',
): string[] {
  const liveName = nameOf(table, ...fields, kind);
  return [
    `DROP INDEX annals.${nameOf(table, ...fields, kind, 'past')}`,
    kind === 'unique' && !shape.validTime
      ? `ALTER TABLE ${currentTable({ table })} DROP CONSTRAINT ${liveName}`
      : `DROP INDEX annals.${liveName}`,
  ];
}

function sqlType({ type }: FieldShape): string {
  return VALUE_TYPES[type as ValueType].sql;
}

function fillSql(field: FieldShape): string {
  const { type, fill } = field;
  if (type === 'text[]') return `ARRAY[${(fill as string[]).map(literal).join(', ')}]::text[]`;
  const text = typeof fill === 'string' && type !== 'json' ? fill : JSON.stringify(fill);
  return `${literal(text)}::${sqlType(field)}`;
}

/** On one line, so that indenting a migration's source cannot change it. */
function literal(text: string): string {
  const escaped = text.replace(/[\\\n\r]/g, (character) => JSON.stringify(character).slice(1, -1));
  return `${escaped === text ? '' : 'E'}'${escaped.replaceAll("'", "''")}'`;
}

function createTable(name: string, parts: readonly string[]): string {
  return `CREATE TABLE ${name} (\n  ${parts.join(',\n  ')}\n)`;
}

function columnDefinitions(name: string, field: FieldShape, required: boolean): string[] {
  const notNull = required && !field.nullable ? ' NOT NULL' : '';
  if (!isRelationShape(field)) return [`${escapeIdentifier(name)} ${sqlType(field)}${notNull}`];
  const pin = `${escapeIdentifier(`${name}_version`)} integer${field.type === 'pinned' ? notNull : ''}`;
  return [`${escapeIdentifier(`${name}_key`)} ${KEY}${notNull}`, ...(field.type === 'follows' ? [] : [pin])];
}

/** Both tables get the index, for live lists and for past ones. It ends with the key, as every order does. */
export function indexSql(
  table: string,
  shape: TableShape,
  fields: readonly string[],
  kind: 'index' | 'unique',
): string[] {
  const columns = fields
    .map((name) => escapeIdentifier(isRelationShape(shape.fields[name]!) ? `${name}_key` : name))
    .join(', ');
  const current = currentTable({ table });
  const liveName = nameOf(table, ...fields, kind);
  return [
    `CREATE INDEX ${nameOf(table, ...fields, kind, 'past')}
  ON ${versionsTable({ table })} (space, ${columns}, key, commit_number, version) WHERE ${VIA.content}`,
    // Uniqueness at each instant would need an extension, so with valid time the writer alone keeps it.
    kind === 'unique' && !shape.validTime
      ? `ALTER TABLE ${current} ADD CONSTRAINT ${liveName}\n  UNIQUE (space, ${columns}) DEFERRABLE INITIALLY DEFERRED`
      : `CREATE INDEX ${liveName} ON ${current} (space, ${columns}, key)`,
  ];
}

/** A double underscore keeps `a_b` + `c` apart from `a` + `b_c`, and a hash keeps long names apart. */
function nameOf(...parts: readonly string[]): string {
  const name = parts.join('__');
  if (name.length <= MAX_NAME_LENGTH) return name;
  return `${name.slice(0, MAX_NAME_LENGTH - 9)}_${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}
