import type { VNode } from 'preact';
import {
  COMMIT,
  isErased,
  PAGE,
  PAGE_ARGUMENTS,
  PAGE_VARIABLES,
  REVISION,
  type Commit,
  type Page,
  type Revision,
} from '../api/shapes';
import { useQuery } from '../api/use-query';
import { count } from '../format';
import { Byline } from '../parts/byline';
import { OutcomeCard } from '../parts/changes';
import { Link } from '../parts/link';
import { Empty, Loaded } from '../parts/loaded';
import { Pager, pageVariables } from '../parts/pager';
import { Revert } from '../parts/revert';
import { Value } from '../parts/value';
import { atTime } from '../route';
import { useScope } from '../scope';

const QUERY = `query Commit($number: AsOf, ${PAGE_VARIABLES}) {
  commit(asOf: $number) { ${COMMIT} hash metadata revisions(${PAGE_ARGUMENTS}) { nodes { ${REVISION} } ${PAGE} } }
}`;
const REVERT = `mutation ($number: CommitNumber!, $commit: CommitInput) {
  payload: revertCommit(number: $number, commit: $commit) { ...Payload }
}`;

type Detail = Commit & { hash: string; metadata: unknown; revisions: Page<Revision> };

export function CommitView(): VNode {
  const { route } = useScope();
  const result = useQuery<{ commit: Detail | null }>(QUERY, {
    number: route.commit,
    ...pageVariables(route),
  });
  return (
    <Loaded result={result}>
      {({ commit }) =>
        !commit ? (
          <Empty>There is no such commit.</Empty>
        ) : (
          <>
            <div class="title">
              <div>
                <p class="label">Commit #{commit.number}</p>
                <h1>{commit.reason ?? 'No reason given'}</h1>
                <Byline commit={commit} />
              </div>
              <div class="actions">
                <Link class="button" to={atTime(String(commit.number))}>
                  Go to this time
                </Link>
                <Revert
                  label="Revert commit"
                  title={`Revert commit #${commit.number}`}
                  mutation={REVERT}
                  variables={{ number: commit.number }}
                />
              </div>
            </div>
            {commit.metadata !== null && (
              <p class="metadata">
                <span class="muted">Metadata</span> <Value value={commit.metadata} />
              </p>
            )}
            {commit.revisions.nodes.map((revision) => (
              <OutcomeCard
                key={`${revision.recordId}@${revision.version}`}
                outcome={revision}
                erased={isErased(revision)}
              />
            ))}
            <Pager page={commit.revisions} summary={count(commit.revisions.totalCount, 'version')} />
            <p class="muted small">
              Hash <code>{commit.hash}</code>
            </p>
          </>
        )
      }
    </Loaded>
  );
}
