import type { Access } from '../../model/access';
import { AnnalsError } from '../../model/errors';
import type { Json } from '../../model/json';
import type { Instant } from '../../time/instant';
import type { Reader } from '../read/reader';
import type { CommitRow, Head } from '../rows';
import type { Change } from './change';
import { admitDirect, isRuled, outsideRule, selectUnseen } from './check-access';
import { checkConstraints } from './check-constraints';
import { checkRules } from './check-rules';
import { commitTime, type CommitDetails } from './commit-details';
import { Draft, type NewVersion } from './draft';
import type { Receipt, Retry } from './receipts';
import type { RecordState } from './record-state';
import type { Workspace } from './workspace';

export interface Write {
  readonly access: Access;
  readonly details: CommitDetails;
  readonly changes: readonly Change[];
  /** Finds further changes by reading under the commit lock, as the caller or with another's access. */
  readonly derive?: (reader: Reader, draft: Draft) => Promise<Change[]>;
  /**
   * Stores something other than a commit, such as a tag, once the changes have passed their checks. A refusal
   * or a dry run rolls it back. What it returns goes into the receipt, and so must hold no record's content.
   */
  readonly effect?: (reader: Reader, draft: Draft) => Promise<Json>;
  /** The name and arguments of a write that derives or has an effect, which tell a retry from another request. */
  readonly request?: readonly unknown[];
  /** The changes that its effect stores as a proposal. They too tell a retry from another request. */
  readonly proposed?: readonly Change[];
  /** Whether its changes are a proposal's, and so may write the entities that require approval. */
  readonly underReview?: boolean;
  /** The proposal that it approves. Its commit takes that author and reason, and names the caller as approver. */
  readonly approves?: Pick<CommitDetails, 'author' | 'reason'>;
  readonly retry?: Retry;
}

export interface Written {
  /** Null when nothing changed, and on a dry run. */
  readonly commit: CommitRow | null;
  readonly versions: readonly NewVersion[];
  /** The time that the write was planned at. */
  readonly at: Instant;
  /** The hash that its commit follows. */
  readonly previous?: string | null;
  /** The space just after the write. */
  readonly head: Head;
  /** The first change's record just after the write. */
  readonly subject: RecordState | undefined;
  /** What its effect returned. */
  readonly effect: Json | undefined;
  /** The earlier attempt's receipt, if this was a retry. It then has no subject. */
  readonly replays?: Receipt;
}

/** The one path that every write takes. A retry is recognised first, as its checks may no longer pass. */
export async function planCommit(workspace: Workspace, write: Write): Promise<Written> {
  const { retry, changes } = write;
  if (!retry) return planFirstAttempt(workspace, write);

  const replays = await workspace.receipts.find(retry);
  if (replays) {
    const { at, effect } = replays.answer;
    return { commit: null, versions: [], at, head: workspace.head, subject: undefined, effect, replays };
  }
  const written = await planFirstAttempt(workspace, write);
  const { commit, at, effect } = written;
  const key = changes[0]?.keyIsGenerated ? changes[0].key : undefined;
  workspace.receipts.add({ ...retry, commit: commit?.number ?? null, answer: { at, key, effect } });
  workspace.keep();
  return written;
}

async function planFirstAttempt(workspace: Workspace, write: Write): Promise<Written> {
  const { access, details, changes, derive, approves } = write;
  if (workspace.head.provisional && !access.isAdmin) {
    throw new AnnalsError('NOT_FOUND', `There is no space "${workspace.space}". Ask an admin to create it.`);
  }
  const draft = new Draft(workspace, access, commitTime(workspace.head, details.at));
  const admit = write.underReview ? (all: readonly Change[]) => all : admitDirect;
  await draft.apply(admit(changes), changes.length > 1);
  if (derive) await draft.apply(admit(await derive(draft.reader(), draft)), false);
  await checkRules(draft);
  await checkConstraints(draft);
  await checkStillVisible(draft);
  const effect = await write.effect?.(draft.reader(), draft);
  if (write.effect && !details.dryRun) workspace.keep();

  const { at, versions } = draft;
  const previous = workspace.head.hash;
  const signed = approves ? { ...details, ...approves, approver: details.author } : details;
  const commit = details.dryRun || draft.size === 0 ? null : draft.accept(signed);
  return {
    commit,
    versions,
    at,
    previous,
    head: workspace.head,
    subject: changes[0] && draft.state(changes[0]),
    effect,
  };
}

/** Whether a write asks SQL about the space, which would not show its neighbours, and so cannot share a group. */
export function goesAlone({ access, changes, derive, effect }: Write): boolean {
  return (derive ?? effect) !== undefined || changes.some((change) => isRuled(access, change));
}

/** A rule is SQL, so the versions are stored first. The write is alone, and a refusal rolls them back. */
async function checkStillVisible(draft: Draft): Promise<void> {
  const ruled = draft.versions.filter(({ entity }) => draft.access.ruleFor(entity));
  if (ruled.length === 0) return;
  draft.handOver();
  await draft.workspace.flush();
  const [outside] = await selectUnseen(draft.reader(), ruled);
  if (outside !== undefined) throw outsideRule(outside);
}
