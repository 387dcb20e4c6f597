import { loadDemo } from '../../../src/clinic/demo';
import { useApi } from '../../support/api';

const api = useApi();
const data = (query) => api.space('default').data(query);
const read = async (field) => (await data(`{ it: ${field} }`)).it;
const numbers = async (args) =>
  (await read(`commits(${args}) { nodes { number } }`)).nodes.map(({ number }) => number);

beforeAll(() => loadDemo(api.annals));

test('the demo has a correction, a tag, an undo and stale pins', async () => {
  const rate = (asOf) =>
    read(`billingRate(key: "consultation", asOf: "${asOf}", validAt: "2025-02-25T00:00:00Z") { amount }`);
  expect(await rate('2025-03-01T00:00:00Z')).toEqual({ amount: '100.00' });
  expect(await rate('tag:q1-close')).toEqual({ amount: '110.00' });
  expect(await read('diff(id: "Doctor:grey", from: "tag:q1-close") { field }')).toEqual([{ field: 'phone' }]);
  const { nodes } = await read('history(id: "BillingRate:ecg") { nodes { changes { after } } }');
  expect(nodes.slice(1).map(({ changes }) => changes[0].after)).toEqual(['EUR', 'USD', '82.50']);
  const { it } = await data(
    'mutation { it: repinAppointmentRate(where: {}, commit: { dryRun: true }) { outcomes { recordId } } }',
  );
  expect(it.outcomes.map(({ recordId }) => recordId).sort()).toEqual(
    ['follow-up-09', 'follow-up-12', 'heart'].map((key) => `Appointment:${key}`),
  );
});

test('"who changed a price that week?" is one query', async () => {
  const where = '{ changed: "amount", at: { gte: "2025-03-10T00:00:00Z", lt: "2025-03-17T00:00:00Z" } }';
  expect(
    await read(
      `commits(where: ${where}) { totalCount nodes { author revisions(where: ${where}) { nodes { changes { before after } } } } }`,
    ),
  ).toEqual({
    totalCount: 1,
    nodes: [
      { author: 'billing', revisions: { nodes: [{ changes: [{ before: '100.00', after: '110.00' }] }] } },
    ],
  });
});

test.each([
  ['where: { author: { eq: "grey" } }', [4, 5]],
  ['where: { entity: "Doctor" }', [1, 7, 9]],
  ['where: { changed: "phone" }', [1, 7, 9]],
  ['where: { changed: "name" }', [1, 2, 9]],
  ['where: { changed: "name", entity: "Patient" }', [2]],
  ['where: { changed: "postalCode" }', [2, 8]],
  ['where: { changed: "referrer" }', [4, 12]],
  ['where: { entity: "Doctor" }, since: 1, asOf: 8', [7]],
  ['where: { entity: "Doctor", author: null }, last: 2', [7, 9]],
  ['where: { entity: "Doctor", author: { eq: "billing" } }', []],
])('commits(%s)', async (args, expected) => {
  expect(await numbers(args)).toEqual(expected);
});

test.each([
  ['commits', 'where: { entity: "BillingRate" }', 'number', [1, 6, 10, 11, 13]],
  ['history', 'id: "BillingRate:ecg", where: { changed: "amount" }', 'version', [1, 4]],
  ['history', 'id: "BillingRate:ecg", where: { author: { eq: "billing" } }', 'version', [2, 3, 4]],
  ['history', 'id: "BillingRate:ecg", where: { entity: "Doctor" }', 'version', []],
  ['revisions', 'where: { changed: "email" }', 'recordId', ['Doctor:grey', 'Doctor:okafor']],
  [
    'revisions',
    'where: { entity: "BillingRate" }',
    'recordId',
    ['BillingRate:consultation', 'BillingRate:ecg'],
  ],
  ['revisions', 'where: { author: { eq: "billing" } }', 'recordId', []],
])('%s(%s) pages and counts', async (list, args, field, expected) => {
  const seen: unknown[] = [];
  let page;
  do {
    const after = JSON.stringify(page?.pageInfo.endCursor ?? null);
    const call = `${list}(${args}, first: 1, after: ${after}) { totalCount nodes { ${field} } pageInfo { endCursor hasNextPage } }`;
    page = list === 'revisions' ? (await read(`commit(asOf: 1) { ${call} }`)).revisions : await read(call);
    expect(page.totalCount).toBe(expected.length);
    seen.push(...page.nodes.map((node) => node[field]));
  } while (page.pageInfo.hasNextPage);
  expect(seen).toEqual(expected);
});

test.each([
  ['commits(where: { changed: "amuont" })', /amount/],
  ['commits(where: { entity: "Docter" })', /Doctor/],
  ['history(id: "Doctor:grey", where: { changed: "amount" })', /Doctor has no field "amount"/],
])('%s is refused', async (call, message) => {
  expect(await api.space('default').error(`{ ${call} { totalCount } }`)).toMatchObject({
    code: 'BAD_USER_INPUT',
    message: expect.stringMatching(message),
  });
});
