import type { Access } from '../../model/access';
import { badInput, parsing } from '../../model/errors';
import { parseJson, type Json } from '../../model/json';
import { parseKey, parseText } from '../../model/text';
import { parseInstantValue } from '../../model/value-types';
import { addMicroseconds, later, type Instant } from '../../time/instant';
import type { LockedSpace } from '../space-lock';

export interface CommitOptions {
  /** Why the change was made. */
  readonly reason?: string | null;
  /** Any JSON to keep with the commit. */
  readonly metadata?: unknown;
  /** Checks everything and reports the outcomes, but writes nothing. */
  readonly dryRun?: boolean | null;
  /** Backfill: the commit's time, while the space holds only backfilled commits. */
  readonly at?: string | Date | null;
  /** Makes the write safe to retry: the same request with the same key is carried out only once. */
  readonly idempotencyKey?: string | null;
}

export interface CommitDetails {
  readonly author: string | null;
  /** Who approved the proposal that this commit applies. Its author is then the proposer. */
  readonly approver?: string | null;
  readonly reason: string | null;
  readonly metadata: Json;
  readonly dryRun: boolean;
  readonly at: Instant | undefined;
  readonly idempotencyKey: string | undefined;
}

export function parseCommitDetails(access: Access, options: CommitOptions): CommitDetails {
  const { reason, metadata, dryRun, at, idempotencyKey } = options;
  const author = access.caller.subject;
  access.require('writer', 'write');
  if (at != null) access.require('admin', 'backfill');
  return {
    author: author === undefined ? null : parsing('author', () => parseText(author)),
    reason: reason == null ? null : parsing('reason', () => parseText(reason)),
    metadata: parsing('metadata', () => parseJson(metadata ?? null)),
    dryRun: Boolean(dryRun),
    at: at == null ? undefined : parsing('at', () => parseInstantValue(at)),
    idempotencyKey:
      idempotencyKey == null ? undefined : parsing('idempotencyKey', () => parseKey(idempotencyKey)),
  };
}

/** The next commit's time: the database's, or a backfill's, and always after the last commit's. */
export function commitTime(space: LockedSpace, backfill: Instant | undefined): Instant {
  if (backfill === undefined)
    return space.at === null ? space.now : later(space.now, addMicroseconds(space.at, 1));
  if (!space.backfilling) {
    throw badInput('at: this space has ordinary commits, so its past is closed. Backfill into a new space.');
  }
  if (space.at !== null && backfill <= space.at) {
    throw badInput(`at: must be after the last commit, which is at ${space.at}. Backfill in order.`);
  }
  if (backfill > space.now) throw badInput('at: cannot be in the future. Leave it out to commit now.');
  return backfill;
}
