import { BillingRate, Doctor } from '../../../src/clinic/entities';
import { useApi } from '../../support/api';
import { keys, story, type Story } from './story';

const api = useApi();
let told: Story;
beforeAll(async () => {
  told = await story(api);
});
const read = async (key: string, fields: string, asOf: number | null = null, space = told) =>
  (await space.data(`{ appointment(key: "${key}", asOf: ${asOf}) { ${fields} } }`)).appointment;

describe('a relation', () => {
  test("that follows shows the target at the reader's viewpoint, and a pinned one its version, always", async () => {
    const fields = 'doctor { phone } rate { amount }';
    expect(await read('pins', fields, 2)).toEqual({ doctor: { phone: 'old' }, rate: { amount: '100' } });
    expect(await read('pins', fields)).toEqual({ doctor: { phone: 'new' }, rate: { amount: '100' } });
  });

  test('that is selective does what the writer chose for each record', async () => {
    const fields = 'referrer { phone } referrerRef { pinnedVersion }';
    expect(await read('pins', fields)).toEqual({
      referrer: { phone: 'old' },
      referrerRef: { pinnedVersion: 1 },
    });
    expect(await read('follows', fields)).toEqual({
      referrer: { phone: 'new' },
      referrerRef: { pinnedVersion: null },
    });
  });

  test.each([
    [2, false],
    [3, true],
    [null, true],
  ])('is stale when pinning afresh would choose another version, as of %p', async (asOf, stale) => {
    expect(await read('pins', 'rateRef { stale } referrerRef { stale } doctorRef { stale }', asOf)).toEqual({
      rateRef: { stale },
      referrerRef: { stale },
      doctorRef: { stale: false },
    });
  });

  test("reads through a pin to the reader's viewpoint with LATEST", async () => {
    expect((await read('pins', 'rate(revision: LATEST) { amount }')).rate.amount).toBe('150');
    expect((await read('pins', 'rate(revision: LATEST) { amount }', 2)).rate.amount).toBe('100');
  });

  test("shows the target as it stood at the owner's commit with AS_WRITTEN", async () => {
    expect((await read('pins', 'doctor(revision: AS_WRITTEN) { phone }')).doctor.phone).toBe('old');
    expect((await read('follows', 'doctor(revision: AS_WRITTEN) { phone }')).doctor.phone).toBe('new');
  });

  test('that is pinned still resolves after its target is deleted', async () => {
    const space = await story(api);
    await space.session.delete(BillingRate, 'visit');
    expect(
      await read('pins', 'rate { amount } latest: rate(revision: LATEST) { amount }', null, space),
    ).toEqual({
      rate: { amount: '100' },
      latest: null,
    });
  });
});

test.each([
  ['appointments', 'doctor: { phone: { eq: "old" } }', ['follows', 'pins'], []],
  ['appointments', 'not: { doctor: { key: { eq: "grey" } } }', ['follows'], []],
  ['appointments', 'rate: { amount: { eq: 100 } }', ['pins'], ['pins']],
  ['appointments', 'rate: { amount: { eq: 150 } }', [], []],
  ['appointments', 'not: { rate: {} }', ['follows'], ['follows']],
  ['appointments', 'referrer: { phone: { eq: "old" } }', ['follows', 'pins'], ['pins']],
  ['appointments', 'referrer: { phone: { eq: "new" } }', [], ['follows']],
  ['appointments', 'rateRef: { stale: true }', [], ['pins']],
  ['appointments', 'referrerRef: { stale: false }', ['follows', 'pins'], ['follows']],
  ['appointments', 'referrerRef: { pinned: true }', ['pins'], ['pins']],
  ['appointments', 'rateRef: { isNull: true }', ['follows'], ['follows']],
  ['appointments', 'doctorRef: { key: { eq: "yang" } }', ['follows'], []],
  ['appointments', 'doctor: null, doctorRef: { key: null }', ['follows', 'pins'], ['follows', 'pins']],
  ['doctors', 'appointments: { some: { key: { eq: "follows" } } }', ['yang'], ['grey']],
  ['doctors', 'appointments: { none: {} }', ['house'], ['house']],
  ['doctors', 'appointments: { every: { rate: {} } }', ['grey', 'house'], ['house']],
  ['doctors', 'patients: { some: { name: { eq: "ann" } } }', ['grey'], []],
  ['patients', 'careTeam: { some: { appointments: { some: { rate: {} } } } }', ['ann'], ['bob']],
])('%s where { %s } sees the versions that the fields show', async (list, where, past, live) => {
  const ask = (asOf: number | null) => `${list}(where: { ${where} }, asOf: ${asOf}) { nodes { key } }`;
  const data = await told.data(`{ past: ${ask(2)} newest: ${ask(4)} live: ${ask(null)} }`);
  expect([keys(data.past), keys(data.newest), keys(data.live)]).toEqual([past, live, live]);
});

describe('an id', () => {
  const fields = '{ id version ... on Doctor { phone appointments { totalCount } } }';
  const fetch = async (id: string, more = '') =>
    (await told.data(`query($id: ID!) { record(id: $id ${more}) ${fields} }`, { id })).record;
  const pastId = async (asOf: number) => (await fetch('Doctor:grey', `asOf: ${asOf}`)).id;

  test.each([
    ['a@b', 'a%40b'],
    ['%40', '%2540'],
    ['x:y\n😀', 'x:y\n😀'],
  ])('is Type:key when live, with %j encoded', async (key, encoded) => {
    const { session, data } = api.space();
    await session.put(Doctor, key, { name: 'x' });
    const id = `Doctor:${encoded}`;
    expect(await data('query($id: ID!) { doctor(id: $id) { id key } }', { id })).toEqual({
      doctor: { id, key },
    });
  });

  test('is a view id in the past and through a pin, and record(id:) fetches the same view again', async () => {
    const views = [
      await fetch('Doctor:house', 'asOf: 2'),
      await fetch('Doctor:house', 'version: 1'),
      (await read('pins', `referrer ${fields}`)).referrer,
      (await read('pins', `referrer ${fields}`, 3)).referrer,
      (await read('pins', `referrer(revision: AS_WRITTEN) ${fields}`)).referrer,
    ];
    for (const view of views) {
      expect(view.id).toMatch(/^Doctor:house@./);
      expect(await fetch(view.id)).toEqual(view);
    }
  });

  test('differs for one version whose relations read differently', async () => {
    const views = await Promise.all([2, 3, null].map((asOf) => read('pins', 'id version', asOf)));
    expect(views.map(({ version }) => version)).toEqual([1, 1, 1]);
    expect(new Set(views.map(({ id }) => id)).size).toBe(3);
  });

  test('of a view gives way to an explicit asOf or version', async () => {
    expect((await fetch(await pastId(1), 'asOf: 3')).phone).toBe('new');
    expect((await fetch(await pastId(1), 'version: 2')).phone).toBe('new');
    expect(await fetch(await pastId(1), 'version: 2, asOf: 2')).toBeNull();
  });

  test('of either kind names the whole history', async () => {
    const { history } = await told.data(`{ history(id: "${await pastId(1)}") { totalCount } }`);
    expect(history.totalCount).toBe(2);
  });

  test('of a view is the expected version in a write', async () => {
    const error = await told.error(
      `mutation { updateDoctor(id: "${await pastId(1)}", patch: { name: "x" }) { commit { number } } }`,
    );
    expect(error).toMatchObject({ code: 'VERSION_CONFLICT', currentVersion: 2 });
  });

  test('of a view is the version to pin in a write, whose payload is the live view', async () => {
    const { data } = await story(api);
    const { updateAppointment } = await data(`mutation { updateAppointment(id: "Appointment:follows",
      patch: { referrer: { id: "${await pastId(1)}", allowStale: true } }) { record { id referrerRef { key pinnedVersion } } } }`);
    expect(updateAppointment.record).toEqual({
      id: 'Appointment:follows',
      referrerRef: { key: 'grey', pinnedVersion: 1 },
    });
  });

  test.each(
    [
      '',
      'grey',
      'Doctor:',
      'Doctor: ',
      'Nurse:grey',
      'constructor:x',
      'Doctor:100%',
      'Doctor:a@b.org',
      'Doctor:grey@',
      'Doctor:grey@v0',
      'Doctor:grey@v99999999999',
      'Doctor:grey@v1c1t20251301000000000000',
      'Doctor:a\0',
      'Doctor:\ud800',
      `Doctor:${'x'.repeat(256)}`,
    ].map((id) => [id.slice(0, 40), id]),
  )('is refused as %j', async (_, id) => {
    for (const field of ['record', 'doctor', 'history']) {
      expect((await told.error(`query($id: ID!) { ${field}(id: $id) { __typename } }`, { id })).code).toBe(
        'BAD_USER_INPUT',
      );
    }
  });

  test.each(['(id: "Patient:ann")', '(id: "Doctor:grey", key: "grey")', '', '(key: "grey", version: 0)'])(
    'is missing or wrong in doctor%s',
    async (args) => {
      expect((await told.error(`{ doctor${args} { id } }`)).code).toBe('BAD_USER_INPUT');
    },
  );
});
