import assert from 'node:assert/strict';
import { createReadStream } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Cluster } from '../data/cluster';
import { emptyDatabase } from '../data/datasets';
import { keyOf } from '../data/draw';
import { launch } from '../measure/launch';
import { MEMORY_TARGET_MB, target } from '../report';
import type { Group } from './group';

const CLI = require.resolve('../../../dist/src/cli/main');
const MODEL = require.resolve('../data/model');

/** The most that ten times the rows may multiply memory by, and still count as not growing. */
const GROWTH = 1.5;

type Run = { Command: string; Rows: number; Seconds: number; 'Peak MB': number };

/** Each command runs once at each size, since the target is on memory and not on time. */
export const bulk: Group = async (cluster, { scale }) => {
  const small = await runCommands(cluster, Math.round(100_000 * scale));
  const large = await runCommands(cluster, Math.round(1_000_000 * scale));
  return {
    Targets: large.flatMap(({ Command, Rows, 'Peak MB': peak }, index) => [
      target(`Memory to ${Command} ${Rows} rows`, peak, '≤', MEMORY_TARGET_MB, ' MB'),
      target(`The same against a tenth of the rows`, peak / small[index]!['Peak MB'], '≤', GROWTH),
    ]),
    Commands: [...small, ...large],
  };
};

async function runCommands(cluster: Cluster, rows: number): Promise<Run[]> {
  const database = await emptyDatabase(cluster, 'run_bulk');
  const folder = await mkdtemp(path.join(cluster.folder, 'files-'));
  const [input, output] = [path.join(folder, 'in.csv'), path.join(folder, 'out.csv')];
  const run = async (command: string, ...args: string[]): Promise<Run> => {
    console.error(`${command} of ${rows} rows...`);
    const started = performance.now();
    const { stdout, peakMegabytes } = launch([CLI, command, ...args, '--model', MODEL], database.serverUrl);
    stdout.resume();
    const peak = await peakMegabytes;
    return { Command: command, Rows: rows, Seconds: (performance.now() - started) / 1000, 'Peak MB': peak };
  };
  try {
    const lines = Array.from({ length: rows }, (_, index) => `${keyOf(index)},${index % 1000}\n`);
    await writeFile(input, `key,value\n${lines.join('')}`);
    const runs = [
      await run('import', 'Reading', input),
      await run('export', 'Reading', '--output', output),
      await run('verify'),
    ];
    assert.equal(await countLines(output), rows + 1, 'The export does not hold every imported row.');
    return runs;
  } finally {
    await rm(folder, { recursive: true });
    await cluster.drop(database.name);
  }
}

async function countLines(file: string): Promise<number> {
  let count = 0;
  for await (const line of createInterface(createReadStream(file))) if (line !== '') count++;
  return count;
}
