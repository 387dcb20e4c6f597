import { clientOf } from '../../support/api';
import { createDatabase, type TestDatabase } from '../../support/database';
import { startServer, type ServerProcess } from '../../support/server-process';
import { sql } from '../../support/sql';
import { driver } from './tariffs';

let database: TestDatabase;
let server: ServerProcess;

beforeAll(async () => {
  database = await createDatabase();
  const alter = `ALTER DATABASE ${new URL(database.ownerUrl).pathname.slice(1)} SET`;
  await sql(
    database.superuserUrl,
    `${alter} timezone = 'Australia/Lord_Howe'; ${alter} DateStyle = 'SQL, DMY'`,
  );
  server = await startServer({
    TZ: 'America/New_York',
    DATABASE_URL: database.serverUrl,
    ANNALS_OWNER_URL: database.ownerUrl,
  });
}, 60_000);

afterAll(async () => {
  await server.stop();
  await database.drop();
});

test.each([
  [
    'the hour that New York skips',
    '2025-03-09T02:30:00Z',
    '2025-03-09T03:00:00-04:00',
    '2025-03-09T02:30',
    '2025-03-09T07:00',
  ],
  [
    'the hour that it repeats',
    '2025-11-02T01:30:00-04:00',
    '2025-11-02T01:30:00-05:00',
    '2025-11-02T05:30',
    '2025-11-02T06:30',
  ],
  [
    'the change on Lord Howe',
    '2025-04-06T01:45:00+11:00',
    '2025-04-06T01:45:00+10:30',
    '2025-04-05T14:45',
    '2025-04-05T15:15',
  ],
])('periods, pins and dates are exact across %s', async (_, from, to, utcFrom, utcTo) => {
  const day = from.slice(0, 10);
  const s = driver(clientOf(server.url, { 'x-annals-space': `day-${day}` }));
  const rate = (amount: number, period: string) =>
    s.write(`putBillingRate(key: "r", input: { service: "s", amount: "${amount}" }, valid: { ${period} })`);
  await rate(1, 'from: "1800-01-01T00:00:00Z"');
  await s.write('putDoctor(key: "d", input: { name: "A" })');
  for (const [key, startsAt] of Object.entries({ inside: from, after: to }))
    await s.write(
      `putAppointment(key: "${key}", input: { startsAt: "${startsAt}", doctor: { id: "Doctor:d" }, rate: { id: "BillingRate:r" } })`,
    );
  await rate(2, `from: "${from}", to: "${to}"`);

  const { nodes } = await s.read('billingRateTimeline(id: "BillingRate:r") { nodes { valid { from } } }');
  const starts = ['1800-01-01T00:00', utcFrom, utcTo].map((minute) => `${minute}:00.000000Z`);
  expect(nodes.map(({ valid }) => valid.from)).toEqual(starts);
  expect(await s.read(`billingRate(key: "r", validAt: "${from}") { amount }`)).toEqual({ amount: '2' });
  expect(await s.read(`billingRate(key: "r", validAt: "${to}") { amount }`)).toEqual({ amount: '1' });
  expect((await s.write('repinAppointmentRate(where: {})')).outcomes).toMatchObject([
    { recordId: 'Appointment:inside' },
  ]);
  expect(await s.read('appointment(key: "inside") { startsAt rate { amount } }')).toEqual({
    startsAt: starts[1],
    rate: { amount: '2' },
  });

  await s.write(`putPatient(key: "p", input: { name: "P", birthDate: "${day}" })`);
  expect(await s.read(`patients(where: { birthDate: { eq: "${day}" } }) { nodes { birthDate } }`)).toEqual({
    nodes: [{ birthDate: day }],
  });
});
