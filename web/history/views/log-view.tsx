import type { VNode } from 'preact';
import { COMMIT, PAGE, PAGE_ARGUMENTS, PAGE_VARIABLES, type Commit, type Page } from '../api/shapes';
import { useQuery } from '../api/use-query';
import { count, minute } from '../format';
import { CommitLink } from '../parts/link';
import { Empty, Loaded } from '../parts/loaded';
import { Pager, pageVariables } from '../parts/pager';
import { Table } from '../parts/table';
import { useScope } from '../scope';

const LOG = `query Log($asOf: AsOf, ${PAGE_VARIABLES}) {
  commits(asOf: $asOf, ${PAGE_ARGUMENTS}) { nodes { ${COMMIT} revisions { totalCount } } ${PAGE} }
}`;

export function LogView(): VNode {
  const { route } = useScope();
  const result = useQuery<{ commits: Page<Commit & { revisions: { totalCount: number } }> }>(LOG, {
    asOf: route.asOf,
    ...pageVariables(route, { newestFirst: true }),
  });
  return (
    <>
      <div class="title">
        <div>
          <h1>Commit log</h1>
          <p class="muted">Every change, newest first.</p>
        </div>
      </div>
      <Loaded result={result}>
        {({ commits }) =>
          commits.totalCount === 0 ? (
            <Empty>There are no commits up to this time.</Empty>
          ) : (
            <>
              <Table label="Commits" columns={['Commit', 'Reason', 'Author', 'Time', 'Wrote']}>
                {commits.nodes.toReversed().map((commit) => (
                  <tr key={commit.number} class="brief">
                    <td class="muted">#{commit.number}</td>
                    <th scope="row">
                      <CommitLink commit={commit} />
                    </th>
                    <td>{commit.author}</td>
                    <td class="muted">{minute(commit.at)}</td>
                    <td class="muted">{count(commit.revisions.totalCount, 'version')}</td>
                  </tr>
                ))}
              </Table>
              <Pager page={commits} summary={count(commits.totalCount, 'commit')} newestFirst />
            </>
          )
        }
      </Loaded>
    </>
  );
}
