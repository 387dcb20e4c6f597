import { availableParallelism } from 'node:os';
import { clinic } from '../data/datasets';
import { withServers } from '../measure/server';
import {
  assertSameData,
  inThePast,
  page,
  readEveryRecord,
  record,
  withWrites,
  type Workload,
} from '../measure/workloads';
import { A, ANNALS, B, C, type Contender } from '../servers/contenders';
import type { Group } from './group';
import { combine, race, type Lane } from './race';

function lane(contender: Contender, read: Workload, more: Partial<Lane> = {}): Lane {
  return { name: contender.name, contender, workload: withWrites(read), clients: 16, ...more };
}

const PRIMED = { prime: readEveryRecord };

export const reads: Group = async (cluster, options) => {
  const dataset = await clinic(cluster, options.scale);
  await withServers(
    [ANNALS, A, B].map((contender) => [contender, dataset]),
    async (...servers) => {
      for (const workload of [record, page]) await assertSameData(servers, workload, 50);
    },
  );
  const records = [lane(ANNALS, record, PRIMED), lane(A, record, { target: 1.5 }), lane(B, record)];
  const pages = [lane(ANNALS, page), lane(A, page, { target: 1.5 }), lane(B, page, { target: 3 })];
  return combine(
    await race('One record', records, dataset, options),
    await race('Page of 50', pages, dataset, options),
  );
};

export const past: Group = async (cluster, options) => {
  const dataset = await clinic(cluster, options.scale);
  await withServers(
    [ANNALS, C].map((contender) => [contender, dataset]),
    async (...servers) => {
      await assertSameData(servers, inThePast(record), 50);
      await assertSameData(servers, inThePast(page), 5);
    },
  );
  const lanes = (read: Workload, peer: Partial<Lane>, own: Partial<Lane> = {}): Lane[] => [
    lane(ANNALS, inThePast(read), own),
    lane(ANNALS, read, { ...own, name: 'Annals, live', target: 0.7 }),
    lane(C, inThePast(read), peer),
  ];
  return combine(
    await race('One past record', lanes(record, {}, PRIMED), dataset, options),
    // Each of C's pages keeps a core busy, so further clients would only queue.
    await race(
      'Past page of 50',
      lanes(page, { target: 20, clients: Math.min(16, availableParallelism()) }),
      dataset,
      options,
    ),
  );
};
