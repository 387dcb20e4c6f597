import type { VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { parseId } from './api/ids';
import { entitiesOf, type Introspection } from './api/model';
import type { Commit } from './api/shapes';
import { useHead } from './api/use-head';
import { words } from './format';
import { Link } from './parts/link';
import { Empty } from './parts/loaded';
import { QueryPanel } from './parts/query-panel';
import { elsewhere, isAway, type Route } from './route';
import { ScopeContext } from './scope';
import { TimeControl } from './time/time-control';
import { VIEWS } from './views/views';

export function Workspace({
  route,
  start,
}: {
  route: Route;
  start: Introspection & { head: Commit | null };
}): VNode {
  const entities = useMemo(() => entitiesOf(start), [start]);
  const { head, live } = useHead(route.space, start.head);
  const name = route.view ?? 'records';
  const View = VIEWS.get(name)?.component;
  const entity = route.id
    ? parseId(route.id).entity
    : name === 'records' && (route.entity ?? entities[0]?.name);

  const place = JSON.stringify([name, route.entity, route.id, route.commit]);
  const main = useRef<HTMLElement>(null);
  const lastPlace = useRef(place);
  useEffect(() => {
    document.title = `${route.id ?? words(entity || name)} · Annals history`;
    if (lastPlace.current === place) return;
    lastPlace.current = place;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [place]);

  return (
    <ScopeContext.Provider value={{ route, entities, head }}>
      <div class={isAway(route) ? 'workspace past' : 'workspace'}>
        <nav aria-label="Views">
          <p class="label">Records</p>
          {entities.map((each) => (
            <Link key={each.name} to={elsewhere({ entity: each.name })} current={each.name === entity}>
              {words(each.list)}
            </Link>
          ))}
          <p class="label">Activity</p>
          {[...VIEWS].map(
            ([view, { label }]) =>
              label && (
                <Link key={view} to={elsewhere({ view })} current={view === name}>
                  {label}
                </Link>
              ),
          )}
        </nav>
        <div class="content">
          <TimeControl live={live} />
          <main ref={main} tabIndex={-1}>
            <QueryPanel key={place}>
              {View ? <View /> : <Empty>There is no view called “{name}”.</Empty>}
            </QueryPanel>
          </main>
        </div>
      </div>
    </ScopeContext.Provider>
  );
}
