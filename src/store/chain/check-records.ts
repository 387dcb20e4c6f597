import { selectHorizon } from '../archive/log';
import type { Queryable } from '../database';
import type { Operation } from '../rows';
import { supersededSql } from '../sql/archived';
import { versionsTable, VIA } from '../sql/names';
import { outsideCommits } from './check-chain';
import { rowsOf } from './cursor';
import { Damage } from './damage';
import type { StoredTable } from './stored-tables';

type Row = [string, number, number, number, Operation, boolean, boolean | null];

interface Seen {
  readonly table: string;
  readonly key: string;
  readonly version: number;
  readonly commit: number;
}

/** Checks each record's run of versions: that it has no gap, and lacks content just where it was erased or archived. */
export async function checkRecords(
  transaction: Queryable,
  space: string,
  stored: StoredTable,
): Promise<void> {
  const horizon = await selectHorizon(transaction, space);
  const archived =
    horizon === null
      ? 'FALSE'
      : `CASE WHEN v._salt IS NULL THEN ${supersededSql(stored, 'v', String(horizon))} END`;
  const text = `SELECT key, version, commit_number::float8, _ordinal, _operation, ${VIA.content}, ${archived}
    FROM ${versionsTable(stored)} v WHERE space = $1 ORDER BY key, version`;
  let last: Seen | undefined;
  // The record's first versions, since its last erasure, that have content and that have lost it.
  let intact: Seen | undefined;
  let emptied: Seen | undefined;
  for await (const row of rowsOf<Row>(transaction, { text, values: [space] })) {
    const [key, version, commit, ordinal, operation, hasContent, isArchived] = row;
    const seen = { table: stored.table, key, version, commit };
    if (key !== last?.key) {
      refuseEmptied(emptied);
      last = intact = undefined;
    }
    // The log's index leaves these rows out, so the walk along the chain never met them.
    if (ordinal < 1) throw outsideCommits(seen);
    const due = (last?.version ?? 0) + 1;
    if (version !== due) throw new Damage(seen, `Version ${version} stands where version ${due} should.`);
    if (last && commit < last.commit) {
      throw new Damage(seen, `Version ${version} is older than the version before it.`);
    }
    if (operation === 'ERASE') {
      if (intact) throw new Damage(intact, `Version ${intact.version} holds content that was erased.`);
      emptied = undefined;
    } else if (hasContent) intact ??= seen;
    else if (operation !== 'DELETE' && !isArchived) emptied ??= seen;
    last = seen;
  }
  refuseEmptied(emptied);
}

function refuseEmptied(seen: Seen | undefined): void {
  if (seen)
    throw new Damage(seen, `Version ${seen.version} has lost its content, and no erasure accounts for it.`);
}
