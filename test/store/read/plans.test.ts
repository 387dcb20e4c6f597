import { Appointment, Doctor } from '../../../src/clinic/entities';
import { useApi, type Api } from '../../support/api';
import { PLAN_MODES, workOf } from '../../support/plans';
import { sql } from '../../support/sql';
import { statementsOf } from '../../support/statements';

const VERSIONS = 3000;
const api = useApi({ open: { cacheBytes: 0 } });
let space: ReturnType<typeof api.space>;

/** The plans of a request's reads of doctors that handle more rows, or touch more pages, than they should. */
async function scansOf(
  { database }: Api,
  request: () => Promise<unknown>,
  maxRows: number,
  maxPages: number,
) {
  const reads = (await statementsOf(request)).filter(({ text }) =>
    /^\s*SELECT[^]*doctor_versions/.test(text),
  );
  expect(reads).not.toHaveLength(0);
  const scans = [];
  for (const statement of reads) {
    for (const mode of PLAN_MODES) {
      const { rows, pages, plan } = await workOf(database.serverUrl, statement, mode);
      const nodes = JSON.stringify(plan)
        .match(/(?<="(Node Type|Index Name)":")[^"]+/g)!
        .join(' > ');
      if (rows > maxRows || pages > maxPages) scans.push({ mode, rows, pages, nodes, text: statement.text });
    }
  }
  return scans;
}

async function writeLongHistory({ session }: typeof space) {
  for (let done = 0; done < VERSIONS; done += 500) {
    await Promise.all(
      Array.from({ length: 500 }, (_, index) => session.put(Doctor, 'busy', { name: `v${done + index}` })),
    );
  }
}

beforeAll(async () => {
  space = api.space();
  const { session } = space;
  await sql(api.database.ownerUrl, 'ALTER TABLE annals.doctor_versions SET (autovacuum_enabled = off)');
  await session.put(Doctor, 'quiet', { name: 'quiet' });
  await session.put(Doctor, 'ancient', { name: 'ancient' });
  await writeLongHistory(space);
  const doctor = { key: 'busy' };
  await session.put(Appointment, 'a', {
    startsAt: '2025-01-01T00:00:00Z',
    doctor,
    referrer: { ...doctor, pin: true },
  });
});

describe.each(['without', 'with'])('%s statistics, a long history is not scanned by', (statistics) => {
  beforeAll(async () => {
    if (statistics === 'with')
      await sql(api.database.ownerUrl, 'ANALYZE annals.doctor_versions, annals.doctor_current');
  });

  test.each([
    ['a live read', '{ doctor(key: "busy") { name } }'],
    ['a past read', `{ doctor(key: "busy", asOf: ${VERSIONS / 2}) { name } }`],
    [
      'a read of its neighbours',
      '{ a: doctor(key: "quiet") { name } b: doctor(key: "c") { name } c: doctor(key: "ancient") { name } }',
    ],
    ['a read of one version', `{ doctor(key: "busy", version: ${VERSIONS / 2}) { name } }`],
    ['a relation', '{ appointment(key: "a") { doctor { name } referrer { name } referrerRef { stale } } }'],
    [
      'a filter through a pin',
      '{ appointments(where: { referrer: { phone: { isNull: true } } }) { totalCount } }',
    ],
    ['a live list', '{ doctors { totalCount nodes { name } } }'],
    [
      'the first page of history',
      '{ history(id: "Doctor:busy", first: 5) { totalCount nodes { changes { field } } } }',
    ],
    [
      'the last page of history',
      `{ history(id: "Doctor:busy", last: 5, asOf: ${VERSIONS / 2}) { nodes { version } } }`,
    ],
    [
      'an update',
      'mutation { updateDoctor(id: "Doctor:busy", patch: { phone: "1" }, commit: { dryRun: true }) { __typename } }',
    ],
  ])('%s', async (_, query) => {
    expect(await scansOf(api, () => space.data(query), 20, 24)).toEqual([]);
  });

  test('each version that a past list looks at', async () => {
    const statements = await statementsOf(() =>
      space.data(`{ doctors(asOf: ${VERSIONS}) { nodes { name } } }`),
    );
    for (const mode of PLAN_MODES)
      expect((await workOf(api.database.serverUrl, statements.at(-1)!, mode)).pages).toBeLessThan(
        VERSIONS * 6,
      );
  });
});

describe('with statistics of many short histories and one long one', () => {
  const crowded = useApi({ open: { cacheBytes: 0 } });
  let crowd: typeof space;

  beforeAll(async () => {
    crowd = crowded.space();
    for (let version = 0; version < 10; version++) {
      for (const start of [0, 1000]) {
        await crowd.session.commitChanges((changes) => {
          for (let n = start; n < start + 1000; n++)
            changes.put(Doctor, `d${n}`, { name: `${n} ${version}`, specialty: `s${n % 8}` });
        });
      }
    }
    await writeLongHistory(crowd);
    await sql(crowded.database.ownerUrl, 'ANALYZE annals.doctor_versions, annals.doctor_current');
  });

  const page = (args: string) =>
    `{ doctors(first: 5, where: { specialty: { eq: "s3" } } ${args}) { nodes { name } } }`;

  test.each([
    ['a live read is one probe', '{ doctor(key: "busy") { name } }', 20, 24],
    ['an early read of the long history is one probe', '{ doctor(key: "busy", asOf: 30) { name } }', 20, 24],
    ['a past read of a short history is one probe', '{ doctor(key: "d7", asOf: 9) { name } }', 3, 24],
    ['a live filtered page stops short of its 250 matches', page(''), 100, 100],
    ['so does a past one', page('asOf: 10'), 200, 200],
  ])('%s', async (_, query, rows, pages) => {
    expect(await scansOf(crowded, () => crowd.data(query), rows, pages)).toEqual([]);
  });
});

describe('without statistics of many records', () => {
  const loaded = useApi();

  test('a walk by key reads one page at a time', async () => {
    const { session } = loaded.space();
    await sql(loaded.database.ownerUrl, 'ALTER TABLE annals.doctor_current SET (autovacuum_enabled = off)');
    for (let start = 0; start < 10_000; start += 1000) {
      await session.commitChanges((changes) => {
        for (let n = start; n < start + 1000; n++) changes.put(Doctor, `d${n}`, { name: 'D' });
      });
    }
    const { endCursor } = (await session.list(Doctor)).pageInfo;
    for (const options of [{}, { after: endCursor }, { last: 100 }])
      expect(await scansOf(loaded, () => session.list(Doctor, options), 500, 500)).toEqual([]);
  });
});
