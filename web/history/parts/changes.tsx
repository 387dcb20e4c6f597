import type { VNode } from 'preact';
import { parseId } from '../api/ids';
import type { Change, Outcome } from '../api/shapes';
import { day, words } from '../format';
import { useScope } from '../scope';
import { RecordLink } from './link';
import { Empty } from './loaded';
import { Table } from './table';
import { Value } from './value';

const OPERATIONS = { CREATE: 'Created', UPDATE: 'Updated', DELETE: 'Deleted', ERASE: 'Erased' };

export function Changes({
  label,
  entity,
  changes,
}: {
  label: string;
  entity: string;
  changes: Change[];
}): VNode {
  const fields = useScope().entities.find(({ name }) => name === entity)?.fields;
  if (changes.length === 0) return <Empty>No field that you can see differs.</Empty>;
  return (
    <Table label={label} columns={['Field', 'Before', 'After']} class="fields">
      {changes.map(({ field: name, before, after }) => {
        const field = fields?.find((each) => each.name === name);
        return (
          <tr key={name}>
            <th scope="row">{words(name)}</th>
            <td class={before === null ? '' : 'before'}>
              <Value field={field} value={before} />
            </td>
            <td class={after === null ? '' : 'after'}>
              <Value field={field} value={after} />
            </td>
          </tr>
        );
      })}
    </Table>
  );
}

export function OperationBadge({
  operation,
  erased,
}: {
  operation: Outcome['operation'];
  erased?: boolean;
}): VNode {
  return (
    <span class={erased || operation === 'DELETE' ? 'badge danger' : 'badge'}>
      {OPERATIONS[erased ? 'ERASE' : operation]}
    </span>
  );
}

export function Period({ valid }: Pick<Outcome, 'valid'>): VNode | null {
  return (
    valid && (
      <p class="muted small" title={`${valid.from} – ${valid.to ?? ''}`}>
        Valid from {day(valid.from)}
        {valid.to && ` until ${day(valid.to)}`}
      </p>
    )
  );
}

/** What one version did, or would do, to its record. */
export function OutcomeCard({
  outcome: { recordId, version, operation, valid, changes },
  erased,
}: {
  outcome: Outcome;
  erased?: boolean;
}): VNode {
  const { entity, key } = parseId(recordId);
  return (
    <article>
      <div class="actions">
        <strong>
          <RecordLink id={recordId}>
            {words(entity)} {key}
          </RecordLink>
        </strong>
        <span class="muted small">Version {version}</span>
        <OperationBadge operation={operation} erased={erased} />
        <Period valid={valid} />
      </div>
      {erased ? (
        <Empty>The content was erased.</Empty>
      ) : (
        <Changes label={`Changes to ${recordId}`} entity={entity} changes={changes} />
      )}
    </article>
  );
}
