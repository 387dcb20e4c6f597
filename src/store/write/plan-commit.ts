import type { Instant } from '../../time/instant';
import type { Reader } from '../read/reader';
import type { CommitRow, Head } from '../rows';
import type { Change } from './change';
import { checkFollowers } from './check-followers';
import { checkRules } from './check-rules';
import { checkTargets } from './check-targets';
import { checkUnique } from './check-unique';
import { commitTime, type CommitDetails } from './commit-details';
import { Draft, type NewVersion } from './draft';
import type { RecordState } from './record-state';
import type { Workspace } from './workspace';

export interface Write {
  readonly details: CommitDetails;
  readonly changes: readonly Change[];
  /** Finds further changes by reading under the commit lock. Such a write has a transaction to itself. */
  readonly derive?: (reader: Reader) => Promise<Change[]>;
}

export interface Written {
  /** Null when nothing changed, and on a dry run. */
  readonly commit: CommitRow | null;
  readonly versions: readonly NewVersion[];
  /** The time that the write was planned at. */
  readonly at: Instant;
  /** The space just after the write. */
  readonly head: Head;
  /** The first change's record just after the write. */
  readonly subject: RecordState | undefined;
}

/**
 * The one path that every write takes. Constraints hold at the end of a commit, not after each change, so
 * two records can swap a unique value or follow each other.
 */
export async function planCommit(
  workspace: Workspace,
  { details, changes, derive }: Write,
): Promise<Written> {
  const { author, reason, metadata, dryRun } = details;
  const draft = new Draft(workspace, commitTime(workspace.head, details.at));
  await draft.apply(changes, changes.length > 1);
  if (derive) await draft.apply(await derive(workspace.reader(draft.at)), false);
  await checkRules(draft);
  await checkFollowers(draft);
  await checkTargets(draft);
  await checkUnique(draft);

  const { number, at, versions } = draft;
  const commit = dryRun || versions.length === 0 ? null : { number, at, author, reason, metadata };
  if (commit) workspace.accept(draft, commit, details.at !== undefined);
  return { commit, versions, at, head: workspace.head, subject: changes[0] && draft.state(changes[0]) };
}
