import type { VNode } from 'preact';
import { liveId, parseId } from '../api/ids';
import { PAGE, PAGE_ARGUMENTS, PAGE_VARIABLES, REVISION, type Page, type Revision } from '../api/shapes';
import type { Entity } from '../api/model';
import { useQuery } from '../api/use-query';
import { words } from '../format';
import { Empty, Loaded } from '../parts/loaded';
import { pageVariables } from '../parts/pager';
import { Comparison } from '../record/comparison';
import { Fields } from '../record/fields';
import { TwoAxes } from '../record/two-axes';
import { Versions } from '../record/versions';
import { useScope } from '../scope';

const HISTORY = `query Versions($id: ID!, $asOf: AsOf, ${PAGE_VARIABLES}) {
  history(id: $id, asOf: $asOf, ${PAGE_ARGUMENTS}) { nodes { ${REVISION} } ${PAGE} }
  newest: history(id: $id, last: 1) { nodes { version operation } }
}`;

export function RecordView(): VNode {
  const { route, entities } = useScope();
  const { entity: name, key } = parseId(route.id ?? '');
  const entity = entities.find((each) => each.name === name);
  if (!entity) return <Empty>“{route.id}” is not the id of a record.</Empty>;
  return (
    <>
      <div class="title">
        <div>
          <p class="label">{words(name)}</p>
          <h1>{key}</h1>
        </div>
      </div>
      <RecordBody entity={entity} id={liveId(name, key)} />
    </>
  );
}

function RecordBody({ entity, id }: { entity: Entity; id: string }) {
  const { route } = useScope();
  const result = useQuery<{ history: Page<Revision>; newest: Page<Pick<Revision, 'version' | 'operation'>> }>(
    HISTORY,
    { id, asOf: route.asOf, ...pageVariables(route, { newestFirst: true }) },
  );
  return (
    <Loaded result={result}>
      {({
        history,
        newest: {
          nodes: [newest],
        },
      }) =>
        !newest ? (
          <Empty>There is no such record, or you may not see it.</Empty>
        ) : (
          <div class="columns">
            <div>
              <Fields entity={entity} id={id} erased={newest.operation === 'ERASE'} />
              {entity.validTime && <TwoAxes id={id} />}
              {newest.version > 1 && (
                <Comparison entity={entity} id={id} shown={history.totalCount} newest={newest.version} />
              )}
            </div>
            <Versions page={history} newest={newest.version} />
          </div>
        )
      }
    </Loaded>
  );
}
