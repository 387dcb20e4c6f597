import { Appointment, BillingRate, Doctor, Patient } from '../../../src/clinic/entities';
import { useApi } from '../../support/api';
import { sql } from '../../support/sql';
import { statementsOf } from '../../support/statements';
import { codeOf, ward, year } from '../access/ward';

const api = useApi();
const once = { idempotencyKey: 'k' };
const KEY = 'commit: { idempotencyKey: "k" }';
const RESULT =
  'commit { number hash } outcomes { recordId operation version valid { from to } changes { field before after } }';
const RECORD = `{ ${RESULT} record { id version } }`;
const startsAt = '2030-01-01T00:00:00Z';

test.each([
  `createDoctor(input: { name: "N" }, ${KEY}) ${RECORD}`,
  `createDoctor(key: "n", input: { name: "N" }, ${KEY}) ${RECORD}`,
  `putDoctor(key: "a", input: { name: "N" }, expectedVersion: 2, ${KEY}) ${RECORD}`,
  `updateDoctor(id: "Doctor:a", patch: { name: "N" }, expectedVersion: 2, ${KEY}) ${RECORD}`,
  `updateBillingRate(id: "BillingRate:r", patch: { amount: "2.00" }, valid: { from: "2021-01-01T00:00:00Z", to: "2022-01-01T00:00:00Z" }, ${KEY}) ${RECORD}`,
  `deleteAppointment(id: "Appointment:v", ${KEY}) ${RECORD}`,
  `commitChanges(changes: [{ createDoctor: { input: { name: "N" } } }, { deleteAppointment: { id: "Appointment:v" } }], ${KEY}) { ${RESULT} }`,
  `revert(id: "Doctor:a", toVersion: 1, ${KEY}) { ${RESULT} }`,
  `revertCommit(number: 2, ${KEY}) { ${RESULT} }`,
  `repinAppointmentReferrer(where: {}, ${KEY}) { ${RESULT} }`,
  `erase(id: "Appointment:v", commit: { reason: "Asked", idempotencyKey: "k" }) { ${RESULT} }`,
])('a retry gets the first answer and writes nothing: %s', async (call) => {
  const { session, data } = api.space();
  await session.commitChanges((c) => {
    c.put(Doctor, 'a', { name: 'A' });
    c.put(BillingRate, 'r', { service: 'S', amount: '1.00' }, year(2020));
    c.put(Appointment, 'v', { startsAt, doctor: 'a', referrer: { key: 'a', pin: true } });
  });
  await session.update(Doctor, 'a', { name: 'B' });
  const first = await data(`mutation { it: ${call} }`);
  expect(first.it.commit.number).toBe(3);
  expect(await data(`mutation { it: ${call} }`)).toEqual(first);
  expect((await session.commitAt()).number).toBe(3);
});

test('a retried tag names the first commit', async () => {
  const { session, data, error } = api.space();
  const tag = (name) => `mutation { createTag(name: "${name}", idempotencyKey: "k") { commit { number } } }`;
  for (const name of ['A', 'B']) {
    await session.put(Doctor, 'a', { name });
    expect(await data(tag('t'))).toEqual({ createTag: { commit: { number: 1 } } });
  }
  expect(await error(tag('u'))).toMatchObject({ code: 'BAD_USER_INPUT' });
});

test('a retry gives the record as it is now, and a no-op stays one', async () => {
  const { session } = api.space();
  const create = () => session.create(Doctor, { name: 'A' }, once);
  const { key } = (await create()).record;
  const noOp = () => session.update(Doctor, key, { name: 'A' }, { idempotencyKey: 'no-op' });
  await noOp();
  await session.update(Doctor, key, { name: 'B' });
  expect(await create()).toMatchObject({ commit: { number: 1 }, record: { key, name: 'B' } });
  expect(await noOp()).toMatchObject({ commit: null, outcomes: [], record: { name: 'B' } });
  await session.erase(`Doctor:${key}`, { reason: 'Asked' });
  expect(await create()).toMatchObject({ commit: { number: 1 }, record: null, outcomes: [{ changes: [] }] });
});

test('generated keys may be referred to by later changes', async () => {
  const { session } = api.space();
  const book = (chosen) =>
    session.commitChanges((c) => {
      const doctors = [c.create(Doctor, { name: 'A' }), c.create(Doctor, { name: 'A' })];
      c.create(Appointment, { startsAt, doctor: doctors[chosen] });
    }, once);
  const { outcomes } = await book(0);
  expect((await book(0)).outcomes).toEqual(outcomes);
  expect(await codeOf(book(1))).toBe('BAD_USER_INPUT');
});

test('a used key refuses any other request, and a backfill can be retried', async () => {
  const { session } = api.space();
  const first = { ...once, at: '2020-01-01T00:00:00Z' };
  const put = (name, more = {}) => session.put(Doctor, 'a', { name }, { ...first, ...more });
  await put('A');
  const others = [
    { reason: 'R' },
    { metadata: 1 },
    { at: null },
    { expectedVersion: 1 },
    { idempotencyKey: '' },
  ];
  for (const other of others) expect(await codeOf(put('A', other))).toBe('BAD_USER_INPUT');
  await expect(put('B')).rejects.toThrow(/different request/);
  expect((await put('A')).commit.number).toBe(1);
});

test('a refusal and a dry run leave the key unused', async () => {
  const { session } = api.space();
  expect(await codeOf(session.update(Doctor, 'a', { name: 'A' }, once))).toBe('NOT_FOUND');
  await session.put(Doctor, 'a', { name: 'B' }, { ...once, dryRun: true });
  expect((await session.put(Doctor, 'a', { name: 'C' }, once)).commit.number).toBe(1);
});

test('keys are scoped to the space and the caller', async () => {
  const [one, two] = [ward(api), ward(api)];
  for (const { admin } of [one, two]) await admin.put(Doctor, 'a', { name: 'A' });
  const numbers = [];
  for (const session of [one.as('ann'), one.as('bob'), two.as('ann'), one.as('ann')])
    numbers.push((await session.create(Doctor, { name: 'N' }, once)).commit.number);
  expect(numbers).toEqual([2, 3, 2, 2]);
});

test('a retry hides the fields that its caller may no longer see', async () => {
  const { admin, as } = ward(api);
  await admin.put(Patient, 'p', { name: 'P', diagnosis: 'Flu' });
  const fields = async (roles) =>
    (await as('ann', roles).delete(Patient, 'p', once)).outcomes[0].changes.map(({ field }) => field);
  expect(await fields(['admin'])).toContain('diagnosis');
  expect(await fields(['writer'])).toEqual(['name', 'allergies']);
});

test('a group reads and stores its receipts once, duplicates included, and not at all without keys', async () => {
  const { session } = api.space();
  let numbers;
  const onReceipts = async (keys) => {
    const sent = await statementsOf(async () => {
      const writes = keys.map((idempotencyKey) => session.create(Doctor, { name: 'A' }, { idempotencyKey }));
      numbers = (await Promise.all<any>(writes)).map(({ commit }) => commit.number);
    });
    return sent.filter(({ text }) => text.includes('annals.receipts')).length;
  };
  expect(await onReceipts(['a', 'b', 'a', 'c', 'b'])).toBe(2);
  expect(numbers).toEqual([1, 2, 1, 3, 2]);
  expect(await onReceipts([null, null])).toBe(0);
});

test('only the owner can delete a receipt, which frees its key', async () => {
  const { session, name } = api.space();
  await session.create(Doctor, { name: 'A' }, once);
  const forget = (url) => sql(url, 'DELETE FROM annals.receipts WHERE space = $1', [name]);
  await expect(forget(api.database.serverUrl)).rejects.toThrow(/permission denied/);
  await forget(api.database.ownerUrl);
  expect((await session.create(Doctor, { name: 'A' }, once)).commit.number).toBe(2);
});
