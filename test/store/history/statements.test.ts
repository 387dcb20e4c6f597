import { BillingRate, Doctor } from '../../../src/clinic/entities';
import { useApi } from '../../support/api';
import { countStatements } from '../../support/statements';
import { historySpace, months } from './history-space';

const api = useApi({ open: { cacheBytes: 0 } });
const spaces: ReturnType<typeof historySpace>[] = [];

/** As many tagged commits as records of each entity, and every commit writes them all. */
beforeAll(async () => {
  for (const size of [3, 12]) {
    const space = historySpace(api);
    for (let round = 0; round < size; round++) {
      await space.commit((c) => {
        for (let key = 0; key < size; key++) {
          c.put(Doctor, `${key}`, { name: `${round}` });
          c.put(BillingRate, `${key}`, { service: 'S', amount: `${round}` }, months(round + 1));
        }
      });
      await space.session.createTag(`t${round}`);
    }
    spaces.push(space);
  }
});

const REVISION = '{ changes { field } commit { number } }';

test.each([
  `{ history(id: "Doctor:0", where: { changed: "name" }) { totalCount nodes ${REVISION} } }`,
  `{ history(id: "BillingRate:0") { nodes ${REVISION} } }`,
  `{ commits(where: { changed: "amount" }) { totalCount nodes { revisions(where: { entity: "BillingRate" }) { totalCount nodes ${REVISION} } } } }`,
  `{ tags { totalCount nodes { commit { revisions { nodes ${REVISION} } } } } }`,
  `{ blame(id: "BillingRate:0") { revision ${REVISION} } }`,
  '{ diff(id: "BillingRate:0", from: "tag:t0") { field } }',
  'mutation { revertCommit(number: NEWEST, commit: { dryRun: true }) { outcomes { version } } }',
  'mutation { revertCommit(number: NEWEST) { commit { revisions { nodes { changes { field } } } } } }',
])('the statement count does not grow with the data: %s', async (query) => {
  const counts: number[] = [];
  for (const { data, log } of spaces) {
    const filled = query.replace('NEWEST', `${(await log()).length}`);
    counts.push(await countStatements(() => data(filled)));
  }
  expect(counts[0]).toBeGreaterThan(0);
  expect(counts[1]).toBe(counts[0]);
});
