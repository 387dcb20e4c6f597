import { Appointment, BillingRate, Doctor } from '../../../src/clinic/entities';
import { useApi } from '../../support/api';
import { codeOf, refusal, year } from '../access/ward';

const api = useApi();
const from = (expectedVersion) => ({ merge: true, expectedVersion });
const conflictsOf = async (write) => (await refusal(write)).details?.conflicts;

async function withDoctor() {
  const space = api.space();
  await space.session.put(Doctor, 'a', { name: 'A' });
  return space;
}

test('a merge from a view id applies beside other edits, and reports clashes', async () => {
  const { session, data, error } = await withDoctor();
  const { id } = (await data('{ doctor(key: "a", asOf: 1) { id } }')).doctor;
  await session.update(Doctor, 'a', { name: 'B' });
  const args = (patch) => `id: "${id}", patch: { ${patch} }, merge: true`;
  expect(await data(`mutation { updateDoctor(${args('phone: "1"')}) { record { name phone } } }`)).toEqual({
    updateDoctor: { record: { name: 'B', phone: '1' } },
  });
  const change = `{ updateDoctor: { ${args('name: "C", phone: "1", specialty: "S"')} } }`;
  expect(await error(`mutation { commitChanges(changes: [${change}]) { commit { number } } }`)).toMatchObject(
    {
      code: 'VERSION_CONFLICT',
      currentVersion: 3,
      conflicts: [{ field: 'name', base: 'A', theirs: 'B', yours: 'C' }],
    },
  );
});

test('a field that was changed and changed back does not clash', async () => {
  const { session } = await withDoctor();
  for (const name of ['B', 'A']) await session.update(Doctor, 'a', { name });
  expect((await session.update(Doctor, 'a', { name: 'C' }, from(1))).record.name).toBe('C');
});

test('a merge needs an update, a base that was reached, and a record', async () => {
  const { session } = await withDoctor();
  const merge = (base) => codeOf(session.update(Doctor, 'a', { name: 'B' }, from(base)));
  expect([await merge(null), await merge(0), await merge(2)]).toEqual([
    'BAD_USER_INPUT',
    'BAD_USER_INPUT',
    'VERSION_CONFLICT',
  ]);
  expect(await codeOf(session.put(Doctor, 'a', { name: 'B' }, from(1)))).toBe('BAD_USER_INPUT');
  await session.delete(Doctor, 'a');
  expect(await merge(1)).toBe('NOT_FOUND');
});

test('relations are compared by target and pin', async () => {
  const { session } = await withDoctor();
  await session.put(Doctor, 'b', { name: 'B' });
  await session.put(Appointment, 'v', { startsAt: '2030-01-01T00:00:00Z', doctor: 'a' });
  await session.update(Appointment, 'v', { referrer: 'b' });
  const merge = (referrer) => session.update(Appointment, 'v', { referrer }, from(1));
  expect((await merge('b')).commit).toBeNull();
  expect(await conflictsOf(merge({ key: 'b', pin: true }))).toEqual([
    {
      field: 'referrer',
      base: null,
      theirs: { key: 'b', pinnedVersion: null },
      yours: { key: 'b', pinnedVersion: 1 },
    },
  ]);
});

test('with valid time, only changes within the period clash', async () => {
  const { session } = api.space();
  await session.put(BillingRate, 'r', { service: 'S', amount: '1.00' }, year(2020));
  await session.update(BillingRate, 'r', { amount: '2.00' }, year(2022, 2023));
  await session.delete(BillingRate, 'r', year(2025, 2026));
  const merge = (amount, period) => session.update(BillingRate, 'r', { amount }, { ...from(1), ...period });
  const clash = { field: 'amount', base: '1.00', yours: '3.00' };
  expect(await conflictsOf(merge('3.00', year(2021, 2024)))).toEqual([{ ...clash, theirs: '2.00' }]);
  expect(await conflictsOf(merge('3.00', year(2024)))).toEqual([{ ...clash, theirs: null }]);
  expect((await merge('3.00', year(2020, 2022))).outcomes).toHaveLength(1);
  expect((await merge('2.0', year(2022, 2023))).commit).toBeNull();
});

test('merges in one group see each other, also as a base', async () => {
  const { session } = await withDoctor();
  const merge = (patch, base) => codeOf(session.update(Doctor, 'a', patch, from(base)));
  expect(
    await Promise.all([
      merge({ name: 'B' }, 1),
      merge({ phone: '1' }, 1),
      merge({ name: 'C' }, 1),
      merge({ name: 'D' }, 2),
    ]),
  ).toEqual(['accepted', 'accepted', 'VERSION_CONFLICT', 'accepted']);
  expect(await session.get(Doctor, 'a')).toMatchObject({ name: 'D', phone: '1', version: 4 });
});
