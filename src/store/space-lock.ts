import type { Instant } from '../time/instant';
import type { Queryable } from './database';
import type { Head } from './rows';
import { instantText } from './sql/select-list';
import type { Transaction } from './transaction';

/*
 * The commit lock is the row lock on a space, and everything that is ordered follows from it.
 *
 * A writer takes the lock, then reads the clock, numbers its commits from the row's head, and holds the
 * lock until they are durable. So commits become visible in the order of their numbers and their times,
 * and one that is refused has used up no number.
 *
 * That leaves one way for the past to move. A writer reads the clock at 10:00:00 and commits at 10:00:02;
 * a reader who asks in between about 10:00:01 would get another answer later. So a reader whose instant
 * lies after the newest commit first waits for the lock. Whoever held it has then finished, and whoever
 * takes it next reads a later clock.
 *
 * A space's first writer has no row that a reader could wait for, so an advisory lock stands in for it.
 *
 * Reading the shape's id also locks `annals.shapes` against a migration, so the id holds to the transaction's end.
 */

export interface LockedSpace extends Head {
  /** Whether it holds nothing but backfilled commits. */
  readonly backfilling: boolean;
  /** The shape that the tables have. */
  readonly shape: number;
  /** Whether it exists only within this transaction, and has no commit yet. */
  readonly provisional: boolean;
}

const LOCK = `SELECT head::float8, ${instantText('head_at')},
    ${instantText('greatest(clock_timestamp(), head_at)')}, backfilling, encode(head_hash, 'hex'),
    (SELECT max(id) FROM annals.shapes)
  FROM (SELECT * FROM annals.spaces WHERE name = $1 FOR NO KEY UPDATE) locked`;
const CREATION_LOCK = `hashtext('annals.spaces'), hashtext($1)`;

/** Takes the commit lock. A space that does not exist is created, and rolled back with the transaction. */
export async function lockSpace(
  transaction: Transaction,
  space: string,
  provisional = false,
): Promise<LockedSpace> {
  const locked = await lockIfExists(transaction, space);
  if (locked) return { ...locked, provisional };
  await transaction.rows({ text: `SELECT pg_advisory_xact_lock(${CREATION_LOCK})`, values: [space] });
  return lockSpace(transaction, space, await insertSpace(transaction, space));
}

/** It sends its one statement at once, so whatever is sent next runs under the lock, if there is one. */
export async function lockIfExists(
  transaction: Transaction,
  space: string,
): Promise<LockedSpace | undefined> {
  const [row] = await transaction.rows<[number, Instant | null, Instant, boolean, string | null, number]>({
    text: LOCK,
    values: [space],
  });
  if (!row) return undefined;
  const [commit, at, now, backfilling, hash, shape] = row;
  return { commit, at, now, backfilling, hash, shape, provisional: false };
}

/** Returns false if the name is taken. */
export async function insertSpace(database: Queryable, name: string): Promise<boolean> {
  const text = 'INSERT INTO annals.spaces (name) VALUES ($1) ON CONFLICT DO NOTHING RETURNING name';
  return (await database.rows({ text, values: [name] })).length > 0;
}

/** Returns once every writer that held the commit lock at the call has finished. */
export async function waitForWriters(database: Queryable, space: string, head: Head): Promise<void> {
  const values = [space];
  if (head.commit === 0) {
    await database.rows({ text: `SELECT pg_advisory_xact_lock_shared(${CREATION_LOCK})`, values });
  }
  await database.rows({ text: 'SELECT FROM annals.spaces WHERE name = $1 FOR SHARE', values });
}
