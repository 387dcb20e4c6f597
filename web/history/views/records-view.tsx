import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { liveId } from '../api/ids';
import { selectionOf, type Entity } from '../api/model';
import { PAGE, PAGE_ARGUMENTS, PAGE_VARIABLES, type Page, type Row } from '../api/shapes';
import { useQuery } from '../api/use-query';
import { count, day, words } from '../format';
import { RecordLink } from '../parts/link';
import { Empty, Loaded } from '../parts/loaded';
import { Pager, pageVariables } from '../parts/pager';
import { SearchBox } from '../parts/search-box';
import { Table } from '../parts/table';
import { FieldValue } from '../parts/value';
import { useScope } from '../scope';

export function RecordsView(): VNode {
  const { route, entities } = useScope();
  const entity = route.entity ? entities.find(({ name }) => name === route.entity) : entities[0];
  return entity ? (
    <Records entity={entity} />
  ) : (
    <Empty>The model has no entity called “{route.entity}”.</Empty>
  );
}

function Records({ entity }: { entity: Entity }) {
  const { route } = useScope();
  const { search, asOf } = route;
  // A filter on a restricted field is refused whole, so a refusal narrows the search to the open fields.
  const [openOnly, setOpenOnly] = useState(false);
  const searched = entity.fields.filter(({ searchable, guarded }) => searchable && !(guarded && openOnly));
  const or = ['key', ...searched.map(({ name }) => name)].map((name) => ({
    [name]: { containsIgnoreCase: search },
  }));
  const result = useQuery<{ page: Page<Row> }>(
    `query Records($where: ${entity.name}Where, $asOf: AsOf, ${PAGE_VARIABLES}) {
      page: ${entity.list}(where: $where, asOf: $asOf, ${PAGE_ARGUMENTS}) { nodes { ${selectionOf(entity.fields)} } ${PAGE} }
    }`,
    { where: search && { or }, asOf, ...pageVariables(route) },
  );
  const narrowing = result.error?.code === 'FORBIDDEN' && searched.some(({ guarded }) => guarded) && !!search;
  useEffect(() => {
    if (narrowing) setOpenOnly(true);
  }, [narrowing]);

  return (
    <>
      <div class="title">
        <div>
          <h1>{words(entity.list)}</h1>
          <p class="muted">{entity.description}</p>
        </div>
        <SearchBox label={`Search ${words(entity.list).toLowerCase()}`} />
      </div>
      <Loaded result={narrowing ? { ...result, error: undefined } : result}>
        {({ page }, restricted) =>
          page.totalCount === 0 ? (
            <Empty>
              {search
                ? `Nothing matches “${search}”.`
                : asOf
                  ? 'There were no records at this time.'
                  : 'There are no records.'}
            </Empty>
          ) : (
            <>
              <Table
                label="Records"
                columns={['Key', ...entity.fields.map(({ name }) => words(name)), 'Changed']}
              >
                {page.nodes.map((row) => (
                  <tr key={row.key} class="brief">
                    <th scope="row">
                      <RecordLink id={liveId(entity.name, row.key)}>{row.key}</RecordLink>
                    </th>
                    {entity.fields.map((field) => (
                      <td key={field.name}>
                        <FieldValue field={field} row={row} restricted={restricted} />
                      </td>
                    ))}
                    <td class="muted">{day(row.commit.at)}</td>
                  </tr>
                ))}
              </Table>
              <Pager page={page} summary={count(page.totalCount, 'record')} />
            </>
          )
        }
      </Loaded>
    </>
  );
}
