import { Appointment, BillingRate, Doctor } from '../../../src/clinic/entities';
import { useApi } from '../../support/api';
import { historySpace, month, months } from './history-space';

const api = useApi();
const revert = (id, version, more = '') => `revert(id: "${id}", toVersion: ${version} ${more})`;
const undo = (number, more = '') => `revertCommit(number: ${number} ${more})`;
const DOCTORS = 'doctors { nodes { key name email phone } }';

describe('revert', () => {
  test('appends old content, restores a deleted record, and refuses what it cannot do', async () => {
    const { commit, run, refused, read, log } = historySpace(api);
    await commit((c) => c.put(Doctor, 'a', { name: 'A' }));
    await commit((c) => c.update(Doctor, 'a', { name: 'B', phone: '1' }));
    const old = await read('doctor(key: "a", asOf: 1) { id }');
    for (const call of [revert('Doctor:a', 1, 'expectedVersion: 1'), revert(old.id, 1)]) {
      expect(await refused(call)).toMatchObject({ code: 'VERSION_CONFLICT', currentVersion: 2 });
    }
    await run(revert('Doctor:a', 1, 'expectedVersion: 2'));
    expect(await read('doctor(key: "a") { version name phone }')).toEqual({
      version: 3,
      name: 'A',
      phone: null,
    });
    expect(await run(revert('Doctor:a', 1))).toEqual({ commit: null, outcomes: [] });

    await commit((c) => c.delete(Doctor, 'a'));
    expect((await run(revert('Doctor:a', 2))).outcomes).toEqual([
      { recordId: 'Doctor:a', operation: 'CREATE', version: 5 },
    ]);
    for (const [call, code] of [
      [revert('Doctor:a', 4), 'BAD_USER_INPUT'],
      [revert('Doctor:a', 0), 'BAD_USER_INPUT'],
      [revert('Doctor:a', 1, `valid: { from: "${month(1)}" }`), 'BAD_USER_INPUT'],
      [revert('Doctor:a', 9), 'NOT_FOUND'],
      [revert('Doctor:b', 1), 'NOT_FOUND'],
    ]) {
      expect(await refused(call!)).toMatchObject({ code });
    }
    expect(await log()).toHaveLength(5);
  });

  test('brings a stale pin back, and obeys uniqueness and references', async () => {
    const { commit, run, refused, read } = historySpace(api);
    await commit((c) => {
      c.put(Doctor, 'a', { name: 'A', email: 'e' });
      c.put(Doctor, 'b', { name: 'B' });
      c.put(Appointment, 'x', { startsAt: month(1), doctor: 'a' });
      c.update(Appointment, 'x', { doctor: 'b', referrer: { key: 'a', pin: true } });
      c.update(Appointment, 'x', { referrer: null });
    });
    await commit((c) => {
      c.delete(Doctor, 'a');
      c.update(Doctor, 'b', { email: 'e' });
    });
    expect(await refused(revert('Doctor:a', 1))).toMatchObject({ code: 'UNIQUE_VIOLATION' });
    expect(await refused(revert('Appointment:x', 1))).toMatchObject({
      code: 'NOT_FOUND',
      recordId: 'Doctor:a',
    });
    await run(revert('Appointment:x', 2));
    expect(await read('appointment(key: "x") { referrer { name } }')).toEqual({ referrer: { name: 'A' } });
  });

  test("covers the version's own period, unless given another", async () => {
    const { commit, run, prices } = historySpace(api);
    await commit((c) => c.put(BillingRate, 'r', { service: 'S', amount: '1' }, months(2, 4)));
    await commit((c) => c.put(BillingRate, 'r', { service: 'S', amount: '2' }, months(1)));
    await run(revert('BillingRate:r', 1));
    expect(await prices('r')).toBe('2USD 1USD 1USD 2USD 2USD 2USD');
    await run(revert('BillingRate:r', 1, `valid: { from: "${month(5)}" }`));
    expect(await prices('r')).toBe('2USD 1USD 1USD 2USD 1USD 1USD');
  });
});

describe('revertCommit', () => {
  test('undoes swaps, creations, deletions and repeated writes; undoing that redoes', async () => {
    const { commit, run, read, log } = historySpace(api);
    await commit((c) => ['a', 'b', 'c'].forEach((key) => c.put(Doctor, key, { name: key, email: key })));
    const before = await read(DOCTORS);
    await commit((c) => {
      c.update(Doctor, 'a', { email: 'b' });
      c.update(Doctor, 'b', { email: 'a' });
      c.update(Doctor, 'a', { phone: '1' });
      c.delete(Doctor, 'c');
      c.put(Doctor, 'd', { name: 'd', email: 'c' });
      c.put(Appointment, 'x', { startsAt: month(1), doctor: 'd' });
      c.put(Doctor, 'e', { name: 'e' });
      c.delete(Doctor, 'e');
    });
    const after = await read(DOCTORS);

    const planned = await run(undo(2, 'commit: { dryRun: true }'));
    expect([planned.commit, await log(), await read(DOCTORS)]).toEqual([null, [1, 2], after]);
    expect(await run(undo(2))).toEqual({ commit: { number: 3 }, outcomes: planned.outcomes });
    expect(await read(DOCTORS)).toEqual(before);
    expect(await read('appointment(key: "x") { key }')).toBeNull();
    await run(undo(3));
    expect(await read(DOCTORS)).toEqual(after);
    expect(await read('appointment(key: "x") { doctor { key } }')).toEqual({ doctor: { key: 'd' } });
  });

  test('keeps other fields that changed later, and names the records where the same ones did', async () => {
    const { commit, run, refused, read } = historySpace(api);
    const keys = ['a', 'b', 'c'];
    await commit((c) => keys.forEach((key) => c.put(Doctor, key, { name: key })));
    await commit((c) => keys.forEach((key) => c.update(Doctor, key, { phone: '1' })));
    await commit((c) => keys.forEach((key) => c.update(Doctor, key, { name: 'N' })));
    await commit((c) => c.update(Doctor, 'c', { email: 'c' }));
    await run(undo(3));
    expect(await read('doctor(key: "c") { name phone email }')).toEqual({
      name: 'c',
      phone: '1',
      email: 'c',
    });

    await commit((c) => {
      c.update(Doctor, 'a', { phone: '2' });
      c.delete(Doctor, 'b');
    });
    expect(await refused(undo(2))).toMatchObject({
      code: 'VERSION_CONFLICT',
      recordIds: ['Doctor:a', 'Doctor:b'],
      message: expect.stringContaining('Doctor:a, Doctor:b'),
    });
    expect((await refused(undo(1))).recordIds).toHaveLength(3);
    for (const number of [0, 99]) expect(await refused(undo(number))).toMatchObject({ code: 'NOT_FOUND' });
  });

  test('obeys uniqueness and references', async () => {
    const { commit, refused } = historySpace(api);
    await commit((c) => c.put(Doctor, 'a', { name: 'A', email: 'e' }));
    await commit((c) => c.delete(Doctor, 'a'));
    await commit((c) => c.put(Doctor, 'b', { name: 'B', email: 'e' }));
    await commit((c) => c.put(Appointment, 'x', { startsAt: month(1), doctor: 'b' }));
    expect(await refused(undo(2))).toMatchObject({ code: 'UNIQUE_VIOLATION' });
    expect(await refused(undo(3))).toMatchObject({ code: 'STILL_REFERENCED' });
  });

  test('restores every period, gaps too, and clashes only where periods overlap', async () => {
    const { commit, run, refused, prices } = historySpace(api);
    await commit((c) => {
      c.put(BillingRate, 'r', { service: 'S', amount: '1' }, months(1, 2));
      c.put(BillingRate, 'r', { service: 'S', amount: '2' }, months(3));
    });
    await commit((c) => {
      c.put(BillingRate, 'r', { service: 'S', amount: '9' }, months(1, 4));
      c.delete(BillingRate, 'r', months(5, 6));
    });
    await commit((c) => {
      c.update(BillingRate, 'r', { amount: '7' }, months(4, 5));
      c.update(BillingRate, 'r', { currency: 'EUR' }, months(3, 4));
    });
    await run(undo(2));
    expect(await prices('r')).toBe('1USD - 2EUR 7USD 2USD 2USD');
    await run(undo(4));
    expect(await prices('r')).toBe('9USD 9USD 9EUR 7USD - 2USD');
    await commit((c) => c.update(BillingRate, 'r', { amount: '8' }, months(4)));
    expect(await refused(undo(3))).toMatchObject({ recordIds: ['BillingRate:r'] });
  });
});
