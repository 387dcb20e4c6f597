import { Appointment, BillingRate, CareTeamMember, Doctor, Patient } from '../../../src/clinic/entities';
import { useApi } from '../../support/api';
import { countStatements } from '../../support/statements';

const api = useApi({ open: { cacheBytes: 0 } });
const spaces = new Map<number, ReturnType<typeof api.space>>();

// Each row has targets and a commit of its own, so that no cache can stand in for a batch.
beforeAll(async () => {
  for (const size of [1, 200]) {
    const { session } = spaces.set(size, api.space()).get(size)!;
    const startsAt = '2999-01-01T00:00:00Z';
    const addRow = (key: string) =>
      session.commitChanges((changes) => {
        changes.put(Doctor, key, { name: key });
        changes.put(Patient, key, { name: key });
        changes.put(BillingRate, key, { service: key, amount: '1' });
        changes.put(CareTeamMember, key, { doctor: { key }, patient: { key } });
        for (const own of [key, 'busy'])
          changes.put(Appointment, own, { startsAt, doctor: { key }, rate: { key } });
      });
    await Promise.all(Array.from({ length: size }, (_, index) => addRow(`k${index}`)));
    await session.put(Patient, 'last', { name: 'last' });
  }
});

const APPOINTMENTS = 'appointments(first: 200, where: { key: { ne: "busy" } }';
const RELATIONS =
  '... on Appointment { doctor { name appointments { totalCount nodes { key } } } rate { amount } }';

test.each([
  ['latest', `${APPOINTMENTS}) { nodes { doctor { name } commit { at } } }`],
  ['as-of', `${APPOINTMENTS}, asOf: SIZE) { nodes { doctor { name } } }`],
  ['pinned', `${APPOINTMENTS}) { nodes { rate { amount } rateRef { stale } } }`],
  ['AS_WRITTEN', `${APPOINTMENTS}) { nodes { doctor(revision: AS_WRITTEN) { name } } }`],
  ['reverse', 'doctors(first: 200) { nodes { appointments(first: 5) { nodes { doctor { name } } } } }'],
  [
    'many-to-many',
    'doctors(first: 200, asOf: SIZE) { nodes { patients { nodes { careTeam(first: 5) { nodes { name } } } } } }',
  ],
  [
    'totalCount',
    'doctors(first: 200) { totalCount nodes { appointments { totalCount } patients { totalCount } } }',
  ],
  [
    'history',
    `history(id: "Appointment:busy", first: 200) { nodes { commit { at } changes { field } record { ${RELATIONS} } } }`,
  ],
  [
    'commits',
    'commits(first: 200, asOf: SIZE) { nodes { revisions { totalCount nodes { record { key } } } } }',
  ],
])('%s look-ups take as many statements for 200 rows as for 1', async (_, field) => {
  const counts = [];
  for (const [size, space] of spaces) {
    const query = `{ list: ${field.replace('SIZE', String(size))} }`;
    counts.push(
      await countStatements(async () => expect((await space.data(query)).list.nodes).toHaveLength(size)),
    );
  }
  expect(counts[0]).toBeGreaterThan(1);
  expect(counts[1]).toBe(counts[0]);
});
