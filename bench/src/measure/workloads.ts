import assert from 'node:assert/strict';
import { Draw } from '../data/draw';
import { FIELDS } from '../servers/contenders';
import type { Operation, Server } from './server';

/** Makes a server's next operation. Equal draws give every server the same operations. */
export type Workload = (server: Server, draw: Draw) => Operation;

export const record: Workload = ({ contender }, draw) => ({
  query: contender.record,
  variables: { key: draw.key() },
});

/** The end of the year is left out, as its pages would be short. */
export const page: Workload = ({ contender }, draw) => ({
  query: contender.page,
  variables: { room: draw.room(), from: draw.instant(0.9) },
});

let updates = 0;

/** The count keeps a repeated draw from being a write that changes nothing, which Annals would skip. */
export const update: Workload = ({ contender }, draw) => ({
  query: contender.update,
  variables: { id: (contender.idPrefix ?? '') + draw.key(), notes: `${draw.notes()} ${updates++}` },
});

export function withVariables(workload: Workload, more: (draw: Draw, server: Server) => object): Workload {
  return (server, draw) => {
    const { query, variables } = workload(server, draw);
    return { query, variables: { ...variables, ...more(draw, server) } };
  };
}

export function inThePast(workload: Workload): Workload {
  return withVariables(workload, (draw, { dataset }) => ({ asOf: draw.commit(dataset.commits) }));
}

/** One operation in twenty becomes an update. */
export function withWrites(workload: Workload): Workload {
  return (server, draw) => (draw.below(20) === 0 ? update : workload)(server, draw);
}

/** Fills Annals' cache as long service would. A few seconds of random keys would reach a tenth of them. */
export async function readEveryRecord(server: Server): Promise<void> {
  const keys = new Draw(server.dataset.scale, 1);
  const all = keys.shuffledKeys(keys.appointments);
  const slots = Array.from({ length: 40 }, (_, index) => `k${index}`);
  const query = `query (${slots.map((slot) => `$${slot}: String`).join()}) {
    ${slots.map((slot) => `${slot}: appointment(key: $${slot}) { ${FIELDS} }`).join(' ')} }`;
  for (let start = 0; start < all.length; start += slots.length) {
    const variables = slots.map((slot, index) => [slot, all[(start + index) % all.length]] as const);
    await server.send({ query, variables: Object.fromEntries(variables) });
  }
}

/** Servers may differ only in how they write an instant. */
export async function assertSameData(
  servers: readonly Server[],
  workload: Workload,
  samples: number,
): Promise<void> {
  const answersOf = async (server: Server): Promise<unknown[]> => {
    const draw = new Draw(server.dataset.scale, 3);
    const answers: unknown[] = [];
    while (answers.length < samples) {
      const body = await server.send(workload(server, draw));
      answers.push(
        JSON.parse(body.toString(), (name, value: string) =>
          name === 'startsAt' ? new Date(value).toISOString() : value,
        ),
      );
    }
    return answers;
  };
  const [expected, ...others] = await Promise.all(servers.map(answersOf));
  for (const answers of others) assert.deepEqual(answers, expected);
}
