import type { Dataset } from '../data/datasets';
import {
  drive,
  medianOf,
  reserveSeeds,
  singleClientRounds,
  summary,
  warmRounds,
  type Round,
} from '../measure/drive';
import { withServers, type Server } from '../measure/server';
import { interleave, median } from '../measure/statistics';
import type { Workload } from '../measure/workloads';
import type { Options } from '../options';
import { MEMORY_TARGET_MB, target, type Findings, type Row } from '../report';
import { ANNALS, type Contender } from '../servers/contenders';

const COLD_REQUESTS = 300;

export interface Lane {
  readonly name: string;
  readonly contender: Contender;
  readonly workload: Workload;
  readonly clients: number;
  /** Runs before the warm rounds. */
  readonly prime?: (server: Server) => Promise<void>;
  /** The least that the first lane's throughput should be, as a multiple of this one's. */
  readonly target?: number;
}

/** Runs one workload on several servers: cold, warm, and with a single client. Annals has the first lane. */
export async function race(
  title: string,
  lanes: readonly Lane[],
  dataset: Dataset,
  options: Options,
): Promise<Findings> {
  console.error(`${title}...`);
  const cold = await coldRounds(lanes, dataset, options);
  const { warm, single, peaks } = await withServers(
    lanes.map(({ contender }) => [contender, dataset]),
    async (...servers) => {
      const entrants = lanes.map((lane, index) => ({ ...lane, server: servers[index]! }));
      for (const { prime, server } of entrants) await prime?.(server);
      return {
        warm: await warmRounds(entrants, options),
        single: await singleClientRounds(entrants, options),
        peaks: await Promise.all(servers.map((server) => server.stop())),
      };
    },
  );

  const targets = (cache: string, results: readonly Round[][]): Row[] =>
    lanes.flatMap((lane, index) => {
      const ratio = medianOf(results[0]!, 'perSecond') / medianOf(results[index]!, 'perSecond');
      return lane.target ? [target(`${title}, ${cache}, against ${lane.name}`, ratio, '≥', lane.target)] : [];
    });
  const peak = Math.max(...peaks.filter((_, index) => lanes[index]!.contender === ANNALS));
  return {
    Targets: [
      ...targets('warm', warm),
      ...targets('cold', cold),
      target(`${title}, server memory`, peak, '≤', MEMORY_TARGET_MB, ' MB'),
    ],
    [title]: lanes.map(({ name, clients }, index) => ({
      Server: name,
      Clients: clients,
      ...summary(warm[index]!),
      'Cold requests/s': medianOf(cold[index]!, 'perSecond'),
      'Cold p99 ms': medianOf(cold[index]!, 'p99'),
      'One client p50 ms': medianOf(single[index]!, 'p50'),
      'One client p99 ms': medianOf(single[index]!, 'p99'),
      'Peak MB': peaks[index]!,
      'Start-up ms': median(cold[index]!.map(({ startUpMs }) => startUpMs)),
    })),
  };
}

export function combine(...all: Findings[]): Findings {
  const combined: Findings = {};
  for (const [title, rows] of all.flatMap((findings) => Object.entries(findings)))
    (combined[title] ??= []).push(...rows);
  return combined;
}

/** The first requests that a new process serves. */
function coldRounds(
  lanes: readonly Lane[],
  dataset: Dataset,
  { rounds, seconds }: Options,
): Promise<(Round & { startUpMs: number })[][]> {
  const seedOf = reserveSeeds(rounds);
  return interleave(lanes, rounds, (lane, round) =>
    withServers([[lane.contender, dataset]], async (server) => ({
      ...(await drive(
        { ...lane, server },
        { seed: seedOf(round), seconds: seconds / 3, requests: COLD_REQUESTS },
      )),
      startUpMs: server.startUpMs,
    })),
  );
}
