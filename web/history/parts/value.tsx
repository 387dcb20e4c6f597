import type { VNode } from 'preact';
import { liveId } from '../api/ids';
import { slotOf, type Field } from '../api/model';
import type { Reference, Row } from '../api/shapes';
import { RecordLink } from './link';

export function Value({ value, field }: { value: unknown; field?: Field }): VNode {
  if (value === null || value === undefined) return <span class="muted">—</span>;
  if (field?.kind === 'relation') return <Relation entity={field.type} reference={value as Reference} />;
  if (typeof value !== 'string' || value === '' || field?.type === 'JSON')
    return <code>{JSON.stringify(value)}</code>;
  return (
    <span class="text">
      {field?.type === 'Instant' ? value.replace('T', ' ').replace(/(\.0+)?Z$/, ' UTC') : value}
    </span>
  );
}

export function FieldValue({
  field,
  row,
  restricted,
}: {
  field: Field;
  row: Row;
  restricted: ReadonlySet<string>;
}): VNode {
  return restricted.has(slotOf(field)) ? (
    <span class="badge">Restricted</span>
  ) : (
    <Value field={field} value={row[slotOf(field)]} />
  );
}

function Relation({
  entity,
  reference: { key, pinnedVersion, stale },
}: {
  entity: string;
  reference: Reference;
}) {
  return (
    <>
      <RecordLink id={liveId(entity, key)} version={pinnedVersion}>
        {key}
      </RecordLink>{' '}
      <span class="badge">{pinnedVersion ? `Pinned to v${pinnedVersion}` : 'Followed'}</span>{' '}
      {stale && <span class="badge warning">Stale</span>}
    </>
  );
}
