import { Draw } from '../data/draw';
import type { Options } from '../options';
import { target, type Row } from '../report';
import { reserveSeeds } from './drive';
import type { Server } from './server';
import { median, milliseconds } from './statistics';
import type { Workload } from './workloads';

export type Side = readonly [Server, Workload];

/** The large side should take at most `bound` times as long as the small one. */
export type Comparison = readonly [name: string, bound: number, large: Side, small: Side];

/** Compares the median times of one client, after a round that warms up. */
export async function compare(
  comparisons: readonly Comparison[],
  { rounds, seconds }: Options,
): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, bound, ...sides] of comparisons) {
    const seedOf = reserveSeeds(rounds + 1);
    const results: number[][] = [];
    for (let round = 0; round <= rounds; round++)
      results.push(await alternate(sides, seedOf(round), seconds / 4));
    const medianMs = (side: number): number => median(results.slice(1).map((result) => result[side]!));
    const [large, small] = [medianMs(0), medianMs(1)];
    rows.push({ ...target(name, large / small, '≤', bound), ms: large, 'Against ms': small });
  }
  return rows;
}

/** The sides take turns request by request, so that drift in the machine or the compiler falls on both alike. */
async function alternate(sides: readonly Side[], seed: number, seconds: number): Promise<number[]> {
  const runs = sides.map(([server, workload]) => ({
    server,
    workload,
    draw: new Draw(server.dataset.scale, seed),
    times: [] as number[],
  }));
  const deadline = performance.now() + seconds * 1000;
  while (performance.now() < deadline) {
    for (const { server, workload, draw, times } of runs) {
      const operation = workload(server, draw);
      times.push(await milliseconds(() => server.send(operation)));
    }
  }
  return runs.map(({ times }) => median(times));
}
