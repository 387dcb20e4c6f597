import type { Instant } from '../../time/instant';
import type { Queryable } from '../database';
import { CommitHasher } from './canonical';
import { checkContent } from './check-content';
import { rowsOf } from './cursor';
import { Damage } from './damage';
import { exactJson, exactValueSql } from './exact-values';
import type { StoredTable } from './stored-tables';
import { versionLog } from './version-log';

/** A commit's number and hash, which stand for all history up to it. */
export interface Checkpoint {
  readonly number: number;
  readonly hash: string;
}

export interface Tally {
  commits: number;
  versions: number;
}

type Text = string | null;
type Row = [number, Instant, Text, Text, Text, Text, number, string];

const COMMITS = `SELECT c.number::float8, ${exactValueSql('c.at', 'instant')}, author, approver, reason, metadata::text,
  shape, encode(hash, 'hex') FROM annals.commits c WHERE space = $1 ORDER BY c.number`;

/** Walks the commits and their versions in step, and recomputes every digest and hash. */
export async function checkChain(
  transaction: Queryable,
  space: string,
  tables: readonly StoredTable[],
  expected: Checkpoint | undefined,
  tally: Tally,
): Promise<void> {
  const log = versionLog(transaction, space, tables);
  let { value: version } = await log.next();
  let last: { at: Instant; hash: string } | undefined;
  for await (const row of rowsOf<Row>(transaction, { text: COMMITS, values: [space] })) {
    const [number, at, author, approver, reason, metadataText, shape, hash] = row;
    const due = tally.commits + 1;
    if (number < due) throw commitDamage(number, 'is out of sequence');
    if (number > due) throw commitDamage(due, 'is missing');
    if (last && at <= last.at) throw commitDamage(number, 'is not later than the commit before it');

    const hasher = new CommitHasher();
    for (let ordinal = 1; version && version.commit <= number; ordinal++) {
      if (version.commit < number) throw outsideCommits(version);
      if (version.ordinal > ordinal) throw commitDamage(number, `lacks its version at position ${ordinal}`);
      if (version.ordinal < ordinal)
        throw commitDamage(number, `has two versions at position ${version.ordinal}`);
      checkContent(version, shape);
      hasher.add(version);
      tally.versions++;
      ({ value: version } = await log.next());
    }

    const metadata = exactJson(metadataText);
    const header = { space, number, at, author, approver, reason, shape, previous: last?.hash ?? null };
    if (metadata === undefined || hasher.finish({ ...header, metadata }) !== hash) {
      throw commitDamage(number, 'does not match its hash: it or its list of versions was changed');
    }
    if (number === expected?.number && hash !== expected.hash) {
      throw commitDamage(number, 'does not have the expected hash: history was rewritten at or before it');
    }
    last = { at, hash };
    tally.commits++;
  }
  if (version) throw outsideCommits(version);
  if (expected && expected.number > tally.commits) {
    throw commitDamage(tally.commits + 1, `is missing: the log should reach commit ${expected.number}`);
  }
}

export function outsideCommits(place: {
  commit: number;
  table: string;
  key: string;
  version: number;
}): Damage {
  return new Damage(place, `Version ${place.version} is not part of any commit.`);
}

function commitDamage(commit: number, what: string): Damage {
  return new Damage({ commit }, `Commit ${commit} ${what}.`);
}
