import { referenceIn, type StoredReference } from '../model/content';
import { canPin, type Entity, type Field } from '../model/entity';
import type { Json } from '../model/json';
import type { ValueType } from '../model/value-types';
import type { ExportedRecord, ExportedVersion } from './export-pages';

export interface Column<Row> {
  readonly name: string;
  readonly type: ValueType;
  readonly read: (row: Row) => Json;
}

export const HISTORY_COLUMNS: readonly Column<ExportedVersion>[] = [
  { name: '_version', type: 'int', read: ({ version }) => version },
  { name: '_operation', type: 'enum', read: ({ operation }) => operation },
  { name: '_commit', type: 'bigint', read: ({ commit }) => commit },
  { name: '_at', type: 'instant', read: ({ writtenBy }) => writtenBy.at },
  { name: '_author', type: 'text', read: ({ writtenBy }) => writtenBy.author },
  { name: '_reason', type: 'text', read: ({ writtenBy }) => writtenBy.reason },
];

const PERIOD_COLUMNS: readonly Column<ExportedRecord>[] = [
  { name: 'validFrom', type: 'instant', read: ({ period }) => period.from },
  { name: 'validTo', type: 'instant', read: ({ period }) => period.to },
];

export function recordColumns(entity: Entity, fields: readonly Field[]): Column<ExportedRecord>[] {
  return [
    { name: 'key', type: 'text', read: ({ key }) => key },
    ...fields.flatMap(columnsOf),
    ...(entity.validTime ? PERIOD_COLUMNS : []),
  ];
}

function columnsOf(field: Field): Column<ExportedRecord>[] {
  const { name } = field;
  if (field.kind === 'value')
    return [{ name, type: field.type, read: ({ content }) => content?.[name] ?? null }];

  const part =
    (member: keyof StoredReference) =>
    ({ content }: ExportedRecord): Json =>
      (content && referenceIn(content, field))?.[member] ?? null;
  const key: Column<ExportedRecord> = { name, type: 'text', read: part('key') };
  return canPin(field) ? [key, { name: `${name}Version`, type: 'int', read: part('pinnedVersion') }] : [key];
}
