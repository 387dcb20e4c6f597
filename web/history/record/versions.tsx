import type { VNode } from 'preact';
import { isErased, type Page, type Revision } from '../api/shapes';
import { count, words } from '../format';
import { Byline } from '../parts/byline';
import { OperationBadge, Period } from '../parts/changes';
import { CommitLink, Link } from '../parts/link';
import { Empty } from '../parts/loaded';
import { Pager } from '../parts/pager';
import { Revert } from '../parts/revert';
import { atTime, here } from '../route';

const REVERT = `mutation ($id: ID!, $toVersion: Int!, $expectedVersion: Int, $commit: CommitInput) {
  payload: revert(id: $id, toVersion: $toVersion, expectedVersion: $expectedVersion, commit: $commit) { ...Payload }
}`;

export function Versions({ page, newest }: { page: Page<Revision>; newest: number }): VNode {
  const later = newest - page.totalCount;
  return (
    <section aria-label="Versions">
      <h2>Versions</h2>
      {later > 0 && (
        <p class="notice">
          {count(later, 'version')} came later. <Link to={atTime()}>Show all</Link>
        </p>
      )}
      {page.totalCount === 0 && <Empty>Nothing had been written yet.</Empty>}
      <ol class="timeline">
        {page.nodes.toReversed().map((revision) => (
          <Version key={revision.version} revision={revision} newest={newest} />
        ))}
      </ol>
      <Pager page={page} summary={count(page.totalCount, 'version')} newestFirst />
    </section>
  );
}

function Version({ revision, newest }: { revision: Revision; newest: number }) {
  const { recordId, version, commit, valid, changes, record, operation } = revision;
  return (
    <li>
      <div class="actions">
        <strong>Version {version}</strong>
        <OperationBadge operation={operation} erased={isErased(revision)} />
      </div>
      <CommitLink commit={commit} />
      <Byline commit={commit} />
      <Period valid={valid} />
      {operation === 'UPDATE' && (
        <p class="muted small">Changed: {changes.map(({ field }) => words(field)).join(', ')}</p>
      )}
      <div class="actions small">
        <Link to={atTime(String(commit.number), valid?.from)}>View then</Link>
        {version > 1 && <Link to={here({ from: String(version - 1), to: String(version) })}>Compare</Link>}
        {record && version < newest && (
          <Revert
            quiet
            label="Revert to this"
            title={`Revert to version ${version}`}
            mutation={REVERT}
            variables={{ id: recordId, toVersion: version, expectedVersion: newest }}
          />
        )}
      </div>
    </li>
  );
}
