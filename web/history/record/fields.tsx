import type { VNode } from 'preact';
import { liveId } from '../api/ids';
import { selectionOf, type Entity, type Field } from '../api/model';
import { COMMIT, type Commit, type Page, type Row } from '../api/shapes';
import { useQuery } from '../api/use-query';
import { minute, words } from '../format';
import { Byline } from '../parts/byline';
import { CommitLink, Link, RecordLink } from '../parts/link';
import { Empty, Loaded } from '../parts/loaded';
import { Table } from '../parts/table';
import { FieldValue, Value } from '../parts/value';
import { atTime } from '../route';
import { useScope } from '../scope';

const RELATED_SHOWN = 10;

interface Data {
  record: Row | null;
  blame?: { field: string; revision: { commit: Commit } }[];
}

export function Fields({ entity, id, erased }: { entity: Entity; id: string; erased: boolean }): VNode {
  const { asOf, validAt, version } = useScope().route;
  const related = entity.collections.map(
    ({ name }) => `${name}(first: ${RELATED_SHOWN}) { totalCount nodes { key } }`,
  );
  const result = useQuery<Data>(
    `query Record($id: ID!, $asOf: AsOf, $validAt: Instant, $version: Int) {
      record(id: $id, asOf: $asOf, validAt: $validAt, version: $version) { ... on ${entity.name} { ${selectionOf(entity.fields)} ${related.join(' ')} } }
      ${version ? '' : `blame(id: $id, asOf: $asOf, validAt: $validAt) { field revision { commit { ${COMMIT} } } }`}
    }`,
    version ? { id, version: Number(version) } : { id, asOf, validAt },
  );
  return (
    <section aria-label="Fields">
      <h2>
        Fields{' '}
        {result.answer?.data.record && <span class="badge">Version {result.answer.data.record.version}</span>}
      </h2>
      {(version ?? validAt) && (
        <p class="notice">
          {version
            ? `Showing version ${version}, as it was written.`
            : `Showing what holds on ${minute(validAt!)}.`}{' '}
          <Link to={atTime(asOf)}>Reset</Link>
        </p>
      )}
      <Loaded result={result}>
        {({ record, blame }, restricted) =>
          !record ? (
            <Empty>{erased ? 'This record was erased.' : 'This record does not exist at this point.'}</Empty>
          ) : (
            <Table
              label="Field values"
              columns={['Field', 'Value', blame ? 'Last changed' : '']}
              class="fields"
            >
              {entity.fields.map((field) => {
                const commit = blame?.find((each) => each.field === field.name)?.revision.commit;
                return (
                  <tr key={field.name}>
                    <th scope="row">{words(field.name)}</th>
                    <td>
                      <FieldValue field={field} row={record} restricted={restricted} />
                    </td>
                    {blame && (
                      <td class="small">
                        {commit && (
                          <>
                            <CommitLink commit={commit} />
                            <Byline commit={commit} brief />
                          </>
                        )}
                      </td>
                    )}
                  </tr>
                );
              })}
              {entity.collections.map((field) => (
                <tr key={field.name}>
                  <th scope="row">{words(field.name)}</th>
                  <td colSpan={blame ? 2 : 1}>
                    <Related field={field} page={record[field.name] as Page<Row>} />
                  </td>
                </tr>
              ))}
            </Table>
          )
        }
      </Loaded>
    </section>
  );
}

function Related({ field, page }: { field: Field; page: Page<Row> }) {
  if (page.totalCount === 0) return <Value value={null} />;
  const more = page.totalCount - page.nodes.length;
  return (
    <div class="actions">
      {page.nodes.map(({ key }) => (
        <RecordLink key={key} id={liveId(field.type, key)}>
          {key}
        </RecordLink>
      ))}
      {more > 0 && <span class="muted">and {more.toLocaleString('en')} more</span>}
    </div>
  );
}
