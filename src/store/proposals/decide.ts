import { AnnalsError } from '../../model/errors';
import type { CommitDetails } from '../write/commit-details';
import type { Draft } from '../write/draft';
import type { ProposalStatus } from './select-proposals';

/** The commit lock is held, so of two decisions at once, the second finds the first. */
export async function requirePending({ workspace }: Draft, id: number): Promise<void> {
  const [row] = await workspace.transaction.rows<[ProposalStatus]>({
    text: 'SELECT status FROM annals.proposal_decisions WHERE space = $1 AND proposal = $2',
    values: [workspace.space, id],
  });
  if (!row) return;
  const [status] = row;
  const message = `Proposal ${id} has already been ${status.toLowerCase()}. To change anything, propose again.`;
  throw new AnnalsError('VERSION_CONFLICT', message, { status });
}

/** Ends a proposal's trail. It names the draft's commit, if the draft changes anything. */
export async function insertDecision(
  { workspace, at, size, number }: Draft,
  id: number,
  status: ProposalStatus,
  { author, reason }: CommitDetails,
): Promise<void> {
  await workspace.transaction.rows({
    text: `INSERT INTO annals.proposal_decisions (space, proposal, status, author, reason, at, commit_number)
      VALUES ($1, $2, $3, $4, $5, $6, $7)`,
    values: [workspace.space, id, status, author, reason, at, size > 0 ? number : null],
  });
}
