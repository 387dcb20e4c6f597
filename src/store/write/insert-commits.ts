import type { Queryable } from '../database';
import type { CommitRow } from '../rows';
import type { LockedSpace } from '../space-lock';

const INSERT = `WITH moved AS (
    UPDATE annals.spaces SET head = $3, head_at = $4, backfilling = $5, head_hash = decode($6, 'hex') WHERE name = $1
  )
  INSERT INTO annals.commits (space, number, at, author, approver, reason, metadata, shape, hash)
  SELECT $1, number, at, author, approver, reason, metadata, $7, decode(hash, 'hex') FROM json_to_recordset($2::json)
    AS given(number bigint, at timestamptz, author text, approver text, reason text, metadata jsonb, hash text)`;

/** Appends commits to the log, and moves the space's head to the last of them. */
export async function insertCommits(
  transaction: Queryable,
  space: string,
  commits: readonly CommitRow[],
  head: LockedSpace,
): Promise<void> {
  await transaction.rows({
    text: INSERT,
    values: [space, JSON.stringify(commits), head.commit, head.at, head.backfilling, head.hash, head.shape],
  });
}
