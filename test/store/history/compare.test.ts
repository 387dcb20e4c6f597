import { Appointment, BillingRate, Doctor } from '../../../src/clinic/entities';
import { useApi } from '../../support/api';
import { historySpace, month, months } from './history-space';

const api = useApi();
const CHANGE = '{ field before after }';
const triples = (changes) => changes.map(({ field, before, after }) => [field, before, after]);

function comparing() {
  const space = historySpace(api);
  return {
    ...space,
    changes: async (id) =>
      (await space.read(`history(id: "${id}") { nodes { changes ${CHANGE} } }`)).nodes.map(({ changes }) =>
        triples(changes),
      ),
    diff: async (id, points) => triples(await space.read(`diff(id: "${id}", ${points}) ${CHANGE}`)),
    blame: async (id, more = '') =>
      Object.fromEntries(
        (await space.read(`blame(id: "${id}" ${more}) { field revision { version } }`)).map(
          ({ field, revision }) => [field, revision.version],
        ),
      ),
  };
}

test('changes, diff and blame follow a record through a deletion and a re-creation', async () => {
  const { commit, changes, diff, blame, error } = comparing();
  await commit((c) => c.put(Doctor, 'a', { name: 'A', phone: '1' }));
  await commit((c) => c.update(Doctor, 'a', { phone: '2' }));
  await commit((c) => c.update(Doctor, 'a', { phone: '1' }));
  await commit((c) => c.delete(Doctor, 'a'));
  await commit((c) => c.put(Doctor, 'a', { name: 'A' }));

  expect(await changes('Doctor:a')).toEqual([
    [
      ['name', null, 'A'],
      ['phone', null, '1'],
    ],
    [['phone', '1', '2']],
    [['phone', '2', '1']],
    [
      ['name', 'A', null],
      ['phone', '1', null],
    ],
    [['name', null, 'A']],
  ]);
  expect(await diff('Doctor:a', 'from: 1, to: 3')).toEqual([]);
  expect(await diff('Doctor:a', 'from: 2, to: 1')).toEqual([['phone', '2', '1']]);
  expect(await diff('Doctor:a', 'from: 2')).toEqual([['phone', '2', null]]);
  expect(await diff('Doctor:a', 'from: 0')).toEqual([['name', null, 'A']]);
  expect(await diff('Doctor:nobody', 'from: 0')).toEqual([]);
  expect(await blame('Doctor:a', 'asOf: 3')).toEqual({ name: 1, email: 1, phone: 3, specialty: 1 });
  expect(await blame('Doctor:a', 'asOf: 4')).toEqual({});
  expect(await blame('Doctor:a')).toEqual({ name: 5, email: 5, phone: 5, specialty: 5 });
  expect(await error('{ diff(id: "Doctor:a", from: 6) { field } }')).toMatchObject({
    code: 'BAD_USER_INPUT',
  });
});

test('a moved pin is a change, and a change to a followed record is not', async () => {
  const { commit, changes, diff, blame, read } = comparing();
  await commit((c) => {
    c.put(Doctor, 'a', { name: 'A' });
    c.put(Appointment, 'x', { startsAt: month(1), doctor: 'a', referrer: { key: 'a', pin: true } });
  });
  await commit((c) => c.update(Doctor, 'a', { name: 'B' }));
  await commit((c) => c.update(Appointment, 'x', { referrer: { key: 'a', pin: true } }));

  const moved = [['referrer', { key: 'a', pinnedVersion: 1 }, { key: 'a', pinnedVersion: 2 }]];
  expect((await changes('Appointment:x'))[1]).toEqual(moved);
  expect(await diff('Appointment:x', 'from: 1')).toEqual(moved);
  expect(await blame('Appointment:x')).toMatchObject({ doctor: 1, referrer: 2 });
  const { id } = await read('appointment(key: "x", asOf: 2) { id }');
  expect(await blame(id)).toMatchObject({ referrer: 1 });
  expect(await blame(id, 'asOf: 3')).toMatchObject({ referrer: 2 });
  expect(await diff(id, 'from: 1')).toEqual(moved);
});

test('with valid time, each instant has its own diff and blame', async () => {
  const { commit, changes, diff, blame } = comparing();
  await commit((c) => c.put(BillingRate, 'r', { service: 'S', amount: '100' }, months(1)));
  await commit((c) => c.update(BillingRate, 'r', { amount: '110' }, months(3)));
  await commit((c) => c.update(BillingRate, 'r', { currency: 'EUR' }, months(2, 4)));

  const euros = [['currency', 'USD', 'EUR']];
  expect((await changes('BillingRate:r')).slice(1)).toEqual([[['amount', '100', '110']], euros, euros]);
  const at = (n) => `validAt: "${month(n)}"`;
  expect(await diff('BillingRate:r', `from: 1, ${at(1)}`)).toEqual([]);
  expect(await diff('BillingRate:r', `from: 1, ${at(2)}`)).toEqual(euros);
  expect(await blame('BillingRate:r', at(2))).toEqual({ service: 1, amount: 1, currency: 3 });
  expect(await blame('BillingRate:r', at(3))).toEqual({ service: 1, amount: 2, currency: 4 });
  expect(await blame('BillingRate:r')).toEqual({ service: 1, amount: 2, currency: 1 });
});

test("blame takes the view id of a pinned version whose period is not the reader's", async () => {
  const { commit, blame, read } = comparing();
  await commit((c) => {
    c.put(Doctor, 'a', { name: 'A' });
    c.put(BillingRate, 'r', { service: 'S', amount: '100' }, months(1));
    c.update(BillingRate, 'r', { amount: '110' }, months(2, 3));
    c.put(Appointment, 'x', { startsAt: month(2), doctor: 'a', rate: 'r' });
  });
  const { rate } = await read('appointment(key: "x") { rate { id } }');
  expect(await blame(rate.id)).toEqual({ service: 1, amount: 2, currency: 1 });
});
