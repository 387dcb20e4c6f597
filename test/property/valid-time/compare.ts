import { randomUUID } from 'node:crypto';
import { clientOf } from '../../support/api';
import { sql } from '../../support/sql';
import type { Servers } from '../configurations';
import { Refusal } from '../reference';
import { Grid, instantsOf, type Change } from './grid';
import { historyReads, readsAt, type Read } from './reads';
import { mutationOf, undoOf, type Step } from './writes';

const MOST_ALIASES = 100;

/**
 * Runs steps in a new space and in the grid, and compares every answer at every instant: live after each
 * commit, then as of each commit. Requests take turns among the servers. Gives the kinds of result that it met.
 */
export async function compare({ urls, ownerUrl }: Servers, steps: Step[]): Promise<string[]> {
  const headers = { 'x-annals-space': randomUUID() };
  let turn = 0;
  const next = () => clientOf(urls[turn++ % urls.length]!, headers);
  const met: string[] = [];
  let grid = new Grid();

  const compareReads = async (reads: Read[]) => {
    for (let start = 0; start < reads.length; start += MOST_ALIASES) {
      const part = reads.slice(start, start + MOST_ALIASES);
      const data = await next().data(`{ ${part.map(([field], n) => `r${n}: ${field}`).join('\n')} }`);
      expect(Object.fromEntries(part.map(([field], n) => [field, data[`r${n}`]]))).toEqual(
        Object.fromEntries(part),
      );
    }
  };
  const advance = async (after: Grid, result: unknown) => {
    const added = after.log.slice(grid.log.length);
    expect(result).toEqual({
      commit: added.length > 0 ? { number: after.head } : null,
      outcomes: added.map(({ id, version, valid }) => ({ recordId: id, version, valid })),
    });
    grid = after;
    if (added.length > 0) await compareReads(readsAt(grid, grid.head, true));
    else met.push('no change');
  };
  const write = async (changes: Change[]) => {
    const { data, errors } = await next().send(mutationOf(changes));
    let after: Grid;
    try {
      after = grid.write(changes);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      expect(error.codes).toContain(errors?.[0].extensions.code);
      met.push(errors[0].extensions.code);
      return;
    }
    if (changes.length === 1) met.push(...shapesOf(grid, changes[0]!));
    await advance(after, errors ?? data.result);
  };
  const undo = async () => {
    const { result } = await next().data(undoOf(grid.head));
    const after = grid.undo(result.outcomes);
    expect(after.contents(after.head)).toEqual(grid.contents(grid.head - 1));
    await advance(after, result);
  };

  for (const step of steps) {
    if (typeof step !== 'string') {
      await write(step);
      continue;
    }
    await undo();
    if (step === 'undo and redo') await undo();
    met.push(step);
  }
  for (let commit = 0; commit <= grid.head; commit++) await compareReads(readsAt(grid, commit, false));
  await compareReads(historyReads(grid));
  await checkTables(ownerUrl);
  return met;
}

/** How an accepted change's period lies against the spans that it meets. */
function shapesOf(grid: Grid, { type, key, valid }: Change): string[] {
  if (!valid) return [];
  const id = `${type}:${key}`;
  const spans = grid.spans(id).map((span) => span.valid);
  const inside = grid.spans(id, grid.head, valid).map((span) => span.valid);
  const shapes = {
    touches: spans.some(({ from, to }) => to === valid.from || from === valid.to),
    nests: spans.some(({ from, to }) => from < valid.from && valid.to && (!to || valid.to < to)),
    'straddles a gap': inside.some(({ from }, n) => n > 0 && inside[n - 1]!.to !== from),
    'one microsecond': valid.to && instantsOf(valid).length === 1,
  };
  return Object.entries(shapes).flatMap(([name, holds]) => (holds ? name : []));
}

/** No stored period is empty, no current spans overlap, and no code is held twice at one instant. */
async function checkTables(ownerUrl: string): Promise<void> {
  const empty = (table: string) =>
    `SELECT 'empty in ${table}' FROM annals.${table} WHERE valid_to <= valid_from`;
  const shared = (table: string, column: string) => `SELECT 'shared ${column} in ${table}'
    FROM annals.${table} a JOIN annals.${table} b USING (space, ${column})
    WHERE (a.key, a.valid_from) < (b.key, b.valid_from)
      AND tstzrange(a.valid_from, a.valid_to) && tstzrange(b.valid_from, b.valid_to)`;
  const faults = [
    ...['rate', 'offer'].flatMap((name) => [
      empty(`${name}_versions`),
      empty(`${name}_current`),
      shared(`${name}_current`, 'key'),
    ]),
    shared('rate_current', 'code'),
  ];
  expect(await sql(ownerUrl, faults.join(' UNION ALL '))).toEqual([]);
}
