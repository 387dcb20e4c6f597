import type { Database, Queryable } from '../database';
import { checkChain, type Checkpoint, type Tally } from './check-chain';
import { checkCurrent } from './check-current';
import { checkRecords } from './check-records';
import { prepareToStream, rowsOf } from './cursor';
import { Damage } from './damage';
import { selectStoredTables } from './stored-tables';

export interface Findings extends Tally {
  readonly head: Checkpoint | null;
  readonly damage: Damage | null;
}

const NEWEST = 'SELECT * FROM annals.commits WHERE space = $1 ORDER BY number DESC LIMIT 1';

/** Checks one snapshot of a space: history first, then what is derived from it. It blocks no writer. */
export function verifySpace(database: Database, space: string, expected?: Checkpoint): Promise<Findings> {
  return database.transaction(async (transaction) => {
    await transaction.rows({ text: 'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY' });
    // Before the snapshot is taken: a table that a migration rewrote after it would look empty.
    await transaction.rows({ text: 'LOCK TABLE annals.shapes IN ACCESS SHARE MODE' });
    await prepareToStream(transaction);
    const tables = await selectStoredTables(transaction);
    const head = await selectNewest(transaction, space);
    const tally = { commits: 0, versions: 0 };
    try {
      await checkChain(transaction, space, tables, expected, tally);
      for (const table of tables) await checkRecords(transaction, space, table);
      await checkSpaceRow(transaction, space, tally.commits);
      await checkTags(transaction, space, tally.commits);
      for (const table of tables) await checkCurrent(transaction, space, table);
      return { ...tally, head, damage: null };
    } catch (error) {
      if (error instanceof Damage) return { ...tally, head, damage: error };
      throw error;
    }
  });
}

async function selectNewest(transaction: Queryable, space: string): Promise<Checkpoint | null> {
  const [row] = await transaction.rows<[number, string]>({
    text: `SELECT number::float8, encode(hash, 'hex') FROM (${NEWEST}) c`,
    values: [space],
  });
  return row ? { number: row[0], hash: row[1] } : null;
}

async function checkSpaceRow(transaction: Queryable, space: string, newest: number): Promise<void> {
  const [row] = await transaction.rows<[number, boolean]>({
    text: `SELECT s.head::float8, (s.head_at, s.head_hash) IS NOT DISTINCT FROM (c.at, c.hash)
      FROM annals.spaces s LEFT JOIN (${NEWEST}) c ON true WHERE s.name = $1`,
    values: [space],
  });
  const [head, agrees] = row ?? [0, true];
  if (head > newest) {
    const commit = newest + 1;
    throw new Damage(
      { commit },
      `Commit ${commit} is missing: the space's row says that the log reaches ${head}.`,
    );
  }
  if (head < newest || !agrees) {
    throw new Damage({ commit: newest }, "The space's row is missing, or does not match its newest commit.");
  }
}

async function checkTags(transaction: Queryable, space: string, newest: number): Promise<void> {
  const text = 'SELECT name, commit_number::float8 FROM annals.tags WHERE space = $1 ORDER BY name';
  for await (const [name, commit] of rowsOf<[string, number]>(transaction, { text, values: [space] })) {
    if (commit < 1 || commit > newest) {
      throw new Damage({ commit }, `The tag "${name}" names commit ${commit}, which does not exist.`);
    }
  }
}
