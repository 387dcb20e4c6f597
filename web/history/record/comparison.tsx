import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { selectionOf, slotOf, type Entity, type Field } from '../api/model';
import type { Change, Reference, Row } from '../api/shapes';
import { useQuery } from '../api/use-query';
import { Changes } from '../parts/changes';
import { Loaded } from '../parts/loaded';
import { here, navigate, type Route } from '../route';
import { useScope } from '../scope';
import { VersionInput } from './version-input';

interface Props {
  entity: Entity;
  id: string;
  shown: number;
  newest: number;
}

/** Reads both versions whole, since `diff` takes commits and one commit can write several versions. */
export function Comparison({ entity, id, shown, newest }: Props): VNode {
  const { route } = useScope();
  const to = Number(route.to ?? Math.max(shown, 2));
  const from = Number(route.from ?? to - 1);
  const result = useQuery<{ before: Row | null; after: Row | null }>(
    `query Compare($id: ID!, $from: Int, $to: Int) {
      before: record(id: $id, version: $from) { ...Fields }
      after: record(id: $id, version: $to) { ...Fields }
    }
    fragment Fields on ${entity.name} { ${selectionOf(entity.fields)} }`,
    { id, from, to },
  );
  const choose = (choice: Route) => navigate(here({ from: String(from), to: String(to), ...choice }));
  const section = useRef<HTMLElement>(null);
  useEffect(() => {
    if (route.to) section.current?.scrollIntoView({ block: 'nearest' });
  }, [route.from, route.to]);

  return (
    <section ref={section} aria-label="Compare">
      <div class="heading">
        <h2>Compare</h2>
        <div class="actions">
          <VersionInput
            label="Version"
            value={from}
            max={newest}
            onChoose={(value) => choose({ from: value })}
          />
          <VersionInput label="with" value={to} max={newest} onChoose={(value) => choose({ to: value })} />
        </div>
      </div>
      <Loaded result={result}>
        {({ before, after }) => (
          <>
            {!(before && after) && (
              <p class="muted">
                Version {before ? to : from} has no content: it is a deletion, or was erased.
              </p>
            )}
            <Changes
              label="Differences"
              entity={entity.name}
              changes={differences(entity.fields, before, after)}
            />
          </>
        )}
      </Loaded>
    </section>
  );
}

function differences(fields: readonly Field[], before: Row | null, after: Row | null): Change[] {
  return fields
    .map((field) => ({ field: field.name, before: stored(field, before), after: stored(field, after) }))
    .filter((change) => JSON.stringify(change.before) !== JSON.stringify(change.after));
}

/** Staleness depends on the viewpoint, so it is no difference between versions. */
function stored(field: Field, row: Row | null): unknown {
  const value = row?.[slotOf(field)] ?? null;
  if (value === null || field.kind !== 'relation') return value;
  const { key, pinnedVersion } = value as Reference;
  return { key, pinnedVersion };
}
