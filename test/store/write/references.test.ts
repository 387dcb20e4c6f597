import { useApi } from '../../support/api';
import { put, writerOn } from './clinic-writes';

const api = useApi();
let s;
beforeEach(async () => {
  s = writerOn(api);
  for (const call of [put('d'), put('r', 'name: "R1"'), put('r', 'name: "R2"')]) await s.write(call);
});
const visit = (more = '', doctor = 'id: "Doctor:d"') =>
  `putAppointment(key: "v", input: { startsAt: "2025-01-01T00:00:00Z", doctor: { ${doctor} } ${more} })`;
const referred = (options = '') => visit(`referrer: { id: "Doctor:r" ${options} }`);
const pin = async () =>
  (await s.read('appointment(key: "v") { referrerRef { pinnedVersion } }')).referrerRef.pinnedVersion;

test('a selective relation follows unless the writer pins, and a pin with no version takes the current one', async () => {
  await s.write(referred());
  expect(await pin()).toBeNull();
  await s.write(referred('pin: true'));
  expect(await pin()).toBe(2);
});

test('a pin with an effective date takes the version in force then', async () => {
  for (const year of [2020, 2026])
    await s.write(
      `putBillingRate(key: "x", input: { service: "s", amount: ${year} }, valid: { from: "${year}-01-01T00:00:00Z" })`,
    );
  await s.write(visit('rate: { id: "BillingRate:x" }'));
  expect(await s.read('appointment(key: "v") { rate { amount } }')).toEqual({ rate: { amount: '2020' } });
});

test('a pin never moves unless a write sets it', async () => {
  await s.write(referred('pin: true'));
  await s.write(put('r', 'name: "R3"'));
  await s.write('updateAppointment(id: "Appointment:v", patch: { notes: "n" })');
  await s.write(referred('version: 2'));
  expect(await pin()).toBe(2);
});

test('a new stale pin is refused without allowStale, and a view id names the version to pin', async () => {
  const { id } = await s.read('doctor(key: "r", version: 1) { id }');
  expect(await s.refused(referred('version: 1'))).toMatchObject({
    code: 'STALE_REFERENCE',
    currentVersion: 2,
  });
  await s.write(visit(`referrer: { id: "${id}", allowStale: true }`));
  expect(await pin()).toBe(1);
});

test('a new reference to a missing or deleted record, or to a tombstone, is refused', async () => {
  await s.write('deleteDoctor(id: "Doctor:r")');
  for (const call of [
    visit('', 'id: "Doctor:x"'),
    referred(),
    referred('pin: true'),
    referred('version: 1, allowStale: true'),
  ]) {
    expect((await s.refused(call)).code).toBe('NOT_FOUND');
  }
  await s.write(put('r'));
  for (const version of [3, 5])
    expect((await s.refused(referred(`version: ${version}, allowStale: true`))).code).toBe('NOT_FOUND');
});

test('a relation that follows takes no version', async () => {
  expect((await s.refused(visit('', 'id: "Doctor:d", version: 1'))).code).toBe('BAD_USER_INPUT');
});

test('deleting a followed record is refused, unless its followers go in the same commit', async () => {
  await s.write(visit());
  expect(await s.refused('deleteDoctor(id: "Doctor:d")')).toMatchObject({
    code: 'STILL_REFERENCED',
    referencedBy: 'Appointment:v',
  });
  await s.write(
    'commitChanges(changes: [{ deleteDoctor: { id: "Doctor:d" } }, { deleteAppointment: { id: "Appointment:v" } }])',
  );
});

test('pins never block a deletion, and still resolve after it', async () => {
  await s.write(referred('pin: true'));
  await s.write('deleteDoctor(id: "Doctor:r")');
  expect(await s.read('appointment(key: "v") { referrer { name } }')).toEqual({ referrer: { name: 'R2' } });
});

test('a later change may refer to a key that an earlier one creates, and membership has history', async () => {
  await s.write(`commitChanges(changes: [{ createPatient: { key: "p", input: { name: "P" } } },
    { createCareTeamMember: { key: "m", input: { doctor: { id: "Doctor:d" }, patient: { id: "Patient:p" } } } }])`);
  await s.write('deleteCareTeamMember(id: "CareTeamMember:m")');
  const count = async (asOf) =>
    (await s.read(`doctor(key: "d", asOf: ${asOf}) { patients { totalCount } }`)).patients.totalCount;
  expect([await count(3), await count(4), await count(5)]).toEqual([0, 1, 0]);
});
