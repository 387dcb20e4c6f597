import { COMMIT } from './shapes';

export interface Field {
  readonly name: string;
  readonly type: string;
  readonly kind: 'value' | 'relation' | 'collection';
  readonly searchable: boolean;
  /** Whether only some roles may use it. */
  readonly guarded: boolean;
}

export interface Entity {
  readonly name: string;
  readonly description: string | null;
  /** The name of its list query. */
  readonly list: string;
  readonly validTime: boolean;
  /** Values and to-one relations. */
  readonly fields: readonly Field[];
  readonly collections: readonly Field[];
}

interface TypeRef {
  name: string | null;
  ofType?: TypeRef | null;
}
interface Member {
  name: string;
  description?: string | null;
  type: TypeRef;
}
interface RecordType {
  name: string;
  description: string | null;
  fields: Member[];
}

export interface Introspection {
  record: { possibleTypes: RecordType[] };
  query: { fields: Member[] };
  schema: { types: { name: string; inputFields: Member[] | null }[] };
}

const TYPE = 'type { name ofType { name ofType { name ofType { name } } } }';
export const INTROSPECTION = `
  record: __type(name: "Record") { possibleTypes { name description fields { name description ${TYPE} } } }
  query: __type(name: "Query") { fields { name ${TYPE} } }
  schema: __schema { types { name inputFields { name type { name } } } }`;

const nameOf = (type: TypeRef): string => type.name ?? nameOf(type.ofType!);

export function entitiesOf({ record, query, schema }: Introspection): Entity[] {
  const queryOf = (type: string) => query.fields.find((field) => nameOf(field.type) === type)?.name;
  return record.possibleTypes.map(({ name, description, fields: members }) => {
    const filters = schema.types.find((type) => type.name === `${name}Where`)?.inputFields ?? [];
    const fields = fieldsOf(members, new Map(filters.map((filter) => [filter.name, filter.type.name])));
    return {
      name,
      description,
      list: queryOf(`${name}Connection`)!,
      validTime: queryOf(`${name}SpanConnection`) !== undefined,
      fields: fields.filter(({ kind }) => kind !== 'collection'),
      collections: fields.filter(({ kind }) => kind === 'collection'),
    };
  });
}

/** Only what is stored has a filter, which leaves out the fields of a model's own resolvers. */
function fieldsOf(members: Member[], filters: Map<string, string | null>): Field[] {
  const isReference = (name: string) => filters.get(name) === 'ReferenceFilter';
  return members
    .filter(({ name }) => name !== 'key' && filters.has(name) && !isReference(name))
    .map(({ name, description, type }) => ({
      name,
      type: nameOf(type).replace(/Connection$/, ''),
      kind: isReference(`${name}Ref`)
        ? 'relation'
        : nameOf(type).endsWith('Connection')
          ? 'collection'
          : 'value',
      searchable: filters.get(name) === 'StringFilter',
      guarded: description?.includes('Restricted to ') ?? false,
    }));
}

/** The name under which a row holds a field. */
export const slotOf = ({ name, kind }: Field): string => (kind === 'relation' ? `${name}Ref` : name);

export function selectionOf(fields: readonly Field[]): string {
  const select = (field: Field) =>
    slotOf(field) + (field.kind === 'relation' ? ' { key pinnedVersion stale }' : '');
  return `key version commit { ${COMMIT} } ${fields.map(select).join(' ')}`;
}
