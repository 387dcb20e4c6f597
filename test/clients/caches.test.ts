import { format } from 'node:util';
import { loadDevMessages } from '@apollo/client/dev';
import { useApi } from '../support/api';
import { apollo, urql } from './caches';
import { LAST_YEAR, seedClinic } from './clinic';

const api = useApi();
loadDevMessages();

let warnings: string[];
beforeEach(() => {
  warnings = [];
  for (const level of ['warn', 'error'] as const)
    jest.spyOn(console, level).mockImplementation((...parts) => void warnings.push(format(...parts)));
});
afterEach(() => jest.restoreAllMocks());

const watches: { unsubscribe(): void }[] = [];
const watch = (client, query, show) => watches.push(client.watch(query, show));
afterEach(() => watches.splice(0).forEach((each) => each.unsubscribe()));

const doctor = (selection: string) => `{ doctor(key: "grey") { id ${selection} } }`;
const changePhone = (selection: string) => `mutation {
  updateDoctor(id: "Doctor:grey", patch: { phone: "newer" }, commit: { reason: "Moved again" }) { record { id ${selection} } }
}`;

describe.each([
  ['Apollo Client', apollo],
  ['urql', urql],
])('%s with its default cache', (_, connect) => {
  const start = async () => connect(api.url, (await seedClinic(api)).name);

  test('keeps a doctor now, last year and in history apart', async () => {
    const client = await start();
    const query = `{
      now: doctor(key: "grey") { id phone }
      then: doctor(key: "grey", asOf: "${LAST_YEAR}") { id phone }
      history(id: "Doctor:grey") { nodes { record { id ... on Doctor { phone } } } }
    }`;
    await client.fetch(query);
    expect(client.cached(query)).toMatchObject({
      now: { phone: 'new' },
      then: { phone: 'old' },
      history: { nodes: [{ record: { phone: 'old' } }, { record: { phone: 'new' } }] },
    });
    // urql remarks on each type that has no id.
    expect(warnings.filter((text) => !/^Invalid key.*`Revision`/s.test(text))).toEqual([]);
  });

  test('keeps one appointment version at two times apart', async () => {
    const client = await start();
    const query = `{
      now: appointment(key: "visit") { id version doctor { id phone } }
      then: appointment(key: "visit", asOf: "${LAST_YEAR}") { id version doctor { id phone } }
    }`;
    await client.fetch(query);
    expect(client.cached(query)).toMatchObject({
      now: { version: 1, doctor: { phone: 'new' } },
      then: { version: 1, doctor: { phone: 'old' } },
    });
    expect(warnings).toEqual([]);
  });

  test('a mutation updates a watched live query, and leaves past views and pins alone', async () => {
    const client = await start();
    const query = `{
      appointment(key: "visit") { id doctor { id phone } referrer { id phone } }
      then: doctor(key: "grey", asOf: "${LAST_YEAR}") { id phone }
      second: doctor(key: "grey", version: 2) { id phone }
    }`;
    await client.fetch(query);
    const updated = new Promise((resolve) => {
      watch(client, query, (data) => data?.appointment.doctor.phone === 'newer' && resolve(data));
    });
    await client.mutate(changePhone('phone'));
    expect(await updated).toMatchObject({
      appointment: { referrer: { phone: 'old' } },
      then: { phone: 'old' },
      second: { phone: 'new' },
    });
    expect(warnings).toEqual([]);
  });

  test("a write to a future period leaves today's rate alone", async () => {
    const client = await start();
    await client.mutate(`mutation {
      createBillingRate(key: "visit", input: { service: "Visit", amount: "100" }) { record { id } }
    }`);
    const query = '{ billingRate(key: "visit") { id service } }';
    await client.fetch(query);
    const { updateBillingRate } = await client.mutate(`mutation {
      updateBillingRate(id: "BillingRate:visit", patch: { service: "Call" }, valid: { from: "2999-01-01T00:00:00Z" }) { record { id service } }
    }`);
    expect(updateBillingRate.record.service).toBe('Call');
    expect(client.cached(query).billingRate.service).toBe('Visit');
  });

  test('two queries for different fields of a reference both stay cached', async () => {
    const client = await start();
    const referrer = (field: string) => `{ appointment(key: "visit") { id referrerRef { id ${field} } } }`;
    await client.fetch(referrer('pinnedVersion'));
    await client.fetch(referrer('stale'));
    await client.fetch(`{ appointment(key: "visit", asOf: "${LAST_YEAR}") { id referrerRef { id stale } } }`);
    expect(client.cached(referrer('pinnedVersion')).appointment.referrerRef.pinnedVersion).toBe(1);
    expect(client.cached(referrer('stale')).appointment.referrerRef.stale).toBe(true);
    expect(warnings).toEqual([]);
  });

  test('different selections of a commit merge, and two commits never mix', async () => {
    const client = await start();
    await client.fetch(doctor('commit { id reason }'));
    await client.fetch(doctor('commit { id number }'));
    expect(client.cached(doctor('commit { id number reason }')).doctor.commit).toMatchObject({
      number: 3,
      reason: 'Moved',
    });
    await client.mutate(changePhone('commit { id number }'));
    expect(client.cached(doctor('commit { id number }')).doctor.commit.number).toBe(4);
    expect(client.cached(doctor('commit { id reason }'))?.doctor.commit.reason).toBeUndefined();
    expect(warnings).toEqual([]);
  });
});

test('a commit has another id where history is read up to a past point', async () => {
  const { data } = await seedClinic(api);
  const first = 'nodes { id revisions { nodes { next { version } } } }';
  const { live, past } = await data(
    `{ live: commits(first: 1) { ${first} } past: commits(first: 1, asOf: 1) { ${first} } }`,
  );
  expect(live.nodes[0].revisions).not.toEqual(past.nodes[0].revisions);
  expect(live.nodes[0].id).not.toBe(past.nodes[0].id);
});

test('urql does not remark on a type whose key is declared null', async () => {
  const client = urql(api.url, (await seedClinic(api)).name, { keys: { Revision: () => null } });
  await client.fetch('{ history(id: "Doctor:grey") { nodes { version } } }');
  expect(warnings).toEqual([]);
});
