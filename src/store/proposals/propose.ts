import type { Change } from '../write/change';
import type { CommitDetails } from '../write/commit-details';
import type { Draft } from '../write/draft';
import { planCommit, type Written } from '../write/plan-commit';
import { Workspace } from '../write/workspace';
import { insertProposedChanges } from './proposed-changes';

/** Plans changes as a dry run, and leaves the draft's transaction as it found it. */
export async function rehearse(
  { workspace, access }: Draft,
  changes: readonly Change[],
  details: CommitDetails,
): Promise<Written> {
  const { transaction, model, limits, space, head } = workspace;
  // Checking a rule stores the versions.
  await transaction.rows({ text: 'SAVEPOINT rehearsal' });
  const written = await planCommit(new Workspace(transaction, model, limits, space, head), {
    access,
    changes,
    details: { ...details, dryRun: true },
    underReview: true,
  });
  await transaction.rows({ text: 'ROLLBACK TO SAVEPOINT rehearsal' });
  return written;
}

/** Returns its id. The commit lock is held, so ids have no gaps. */
export async function insertProposal(
  draft: Draft,
  changes: readonly Change[],
  { author, reason }: CommitDetails,
): Promise<number> {
  const { transaction, space } = draft.workspace;
  const rows = await transaction.rows<[number]>({
    text: `INSERT INTO annals.proposals (space, id, author, reason, at)
      SELECT $1::text, coalesce(max(id), 0) + 1, $2, $3, $4 FROM annals.proposals WHERE space = $1::text
      RETURNING id::float8`,
    values: [space, author, reason, draft.at],
  });
  const id = rows[0]![0];
  await insertProposedChanges(draft, id, changes);
  return id;
}
