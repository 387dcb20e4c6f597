import { Draw } from '../data/draw';
import type { Options } from '../options';
import type { Row } from '../report';
import type { Server } from './server';
import { interleave, median, milliseconds, percentile } from './statistics';
import type { Workload } from './workloads';

export interface Entrant {
  readonly server: Server;
  readonly workload: Workload;
  readonly clients: number;
}

export interface Round {
  readonly perSecond: number;
  readonly p50: number;
  readonly p99: number;
}

/** On two busy cores, every server takes about this many to finish compiling its hot code. */
const WARM_UP_ROUNDS = 4;

let lastSeed = 100;

/** Seeds for some rounds. None is given twice, so that no round replays what an earlier one left in a cache. */
export function reserveSeeds(rounds: number): (round: number) => number {
  const first = lastSeed + 1;
  lastSeed += rounds;
  return (round) => first + round;
}

/** Each client sends its next request when its last is answered. The time runs until the last answer. */
export async function drive(
  { server, workload, clients }: Entrant,
  { seed, seconds, requests = Infinity }: { seed: number; seconds: number; requests?: number },
): Promise<Round> {
  const draw = new Draw(server.dataset.scale, seed);
  const latencies: number[] = [];
  const deadline = performance.now() + seconds * 1000;
  let sent = 0;
  const client = async (): Promise<void> => {
    while (sent++ < requests && performance.now() < deadline) {
      const operation = workload(server, draw);
      latencies.push(await milliseconds(() => server.send(operation)));
    }
  };
  const elapsed = await milliseconds(() => Promise.all(Array.from({ length: clients }, client)));
  return {
    perSecond: (latencies.length / elapsed) * 1000,
    p50: median(latencies),
    p99: percentile(latencies, 0.99),
  };
}

/** Each entrant's rounds, after those that warm it up. */
export async function warmRounds(
  entrants: readonly Entrant[],
  { rounds, seconds }: Options,
): Promise<Round[][]> {
  const seedOf = reserveSeeds(rounds + WARM_UP_ROUNDS);
  const results = await interleave(entrants, rounds + WARM_UP_ROUNDS, (entrant, round) =>
    drive(entrant, { seed: seedOf(round), seconds }),
  );
  return results.map((each) => each.slice(WARM_UP_ROUNDS));
}

/** One client needs less time for a steady figure, so its rounds are a tenth as long. */
export function singleClientRounds(
  entrants: readonly Omit<Entrant, 'clients'>[],
  options: Options,
): Promise<Round[][]> {
  const alone = entrants.map((entrant) => ({ ...entrant, clients: 1 }));
  return warmRounds(alone, { ...options, seconds: options.seconds / 10 });
}

export function medianOf(rounds: readonly Round[], figure: keyof Round): number {
  return median(rounds.map((round) => round[figure]));
}

export function summary(rounds: readonly Round[]): Row {
  const rates = rounds.map(({ perSecond }) => perSecond);
  return {
    'Requests/s': median(rates),
    'Slowest round': Math.min(...rates),
    'Fastest round': Math.max(...rates),
    'p50 ms': medianOf(rounds, 'p50'),
    'p99 ms': medianOf(rounds, 'p99'),
    rounds: rates,
  };
}
