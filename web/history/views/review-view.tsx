import type { VNode } from 'preact';
import { OUTCOME, PAGE, PAGE_ARGUMENTS, PAGE_VARIABLES, type Outcome, type Page } from '../api/shapes';
import { useQuery } from '../api/use-query';
import { count } from '../format';
import { Byline } from '../parts/byline';
import { OutcomeCard } from '../parts/changes';
import { Decision } from '../parts/decision';
import { Link } from '../parts/link';
import { Empty, Loaded } from '../parts/loaded';
import { Pager, pageVariables } from '../parts/pager';
import { Table } from '../parts/table';
import { useScope } from '../scope';

const SUMMARY = 'id author reason at';
const QUEUE = `query Queue(${PAGE_VARIABLES}) {
  changeProposals(status: PENDING, ${PAGE_ARGUMENTS}) { nodes { ${SUMMARY} } ${PAGE} }
}`;
const PROPOSAL = `query Proposal($id: ID!) {
  changeProposal(id: $id) {
    ${SUMMARY} status problem { message } outcomes { ${OUTCOME} } trail { status author reason at }
  }
}`;

interface Entry {
  author: string | null;
  reason: string | null;
  at: string;
}

interface Proposal extends Entry {
  id: string;
  status: string;
  problem: { message: string } | null;
  outcomes: Outcome[];
  trail: (Entry & { status: string })[];
}

export function ReviewView(): VNode {
  const { route } = useScope();
  const result = useQuery<{ changeProposals: Page<Entry & { id: string }> }>(QUEUE, pageVariables(route));
  return (
    <>
      <div class="title">
        <div>
          <h1>Review queue</h1>
          <p class="muted">The proposals that are waiting now, oldest first.</p>
        </div>
      </div>
      <Loaded result={result}>
        {({ changeProposals: queue }) =>
          queue.totalCount === 0 ? (
            <Empty>Nothing is waiting for review.</Empty>
          ) : (
            <>
              <Table label="Proposals" columns={['Proposal', 'Reason', 'Proposed']}>
                {queue.nodes.map((proposal) => (
                  <tr key={proposal.id}>
                    <td class="muted">{proposal.id}</td>
                    <th scope="row">
                      <Link to={{ space: route.space, view: 'proposal', id: proposal.id }}>
                        {proposal.reason ?? 'No reason given'}
                      </Link>
                    </th>
                    <td>
                      <Byline commit={proposal} />
                    </td>
                  </tr>
                ))}
              </Table>
              <Pager page={queue} summary={count(queue.totalCount, 'proposal')} />
            </>
          )
        }
      </Loaded>
    </>
  );
}

export function ProposalView(): VNode {
  const result = useQuery<{ changeProposal: Proposal | null }>(PROPOSAL, { id: useScope().route.id });
  return (
    <Loaded result={result}>
      {({ changeProposal: proposal }) =>
        !proposal ? (
          <Empty>There is no such proposal.</Empty>
        ) : (
          <>
            <div class="title">
              <div>
                <p class="label">Proposal {proposal.id}</p>
                <h1>{proposal.reason ?? 'No reason given'}</h1>
                <Byline commit={proposal} />
              </div>
            </div>
            {proposal.outcomes.map((outcome) => (
              <OutcomeCard key={`${outcome.recordId}@${outcome.version}`} outcome={outcome} />
            ))}
            {proposal.status === 'PENDING' ? (
              <div class="stack">
                {proposal.problem && <p class="notice">{proposal.problem.message}</p>}
                <Decision id={proposal.id} applies={!proposal.problem} onDecided={result.retry} />
              </div>
            ) : (
              proposal.trail.slice(-1).map((entry) => (
                <div key={entry.at} class="stack" role="status">
                  <p class="notice">
                    This was {entry.status.toLowerCase()}. {entry.reason}
                  </p>
                  <Byline commit={entry} />
                </div>
              ))
            )}
          </>
        )
      }
    </Loaded>
  );
}
