import { clinicEntities, Doctor } from '../../../src/clinic/entities';
import { Annals } from '../../../src/index';
import { Database } from '../../../src/store/database';
import { useApi } from '../../support/api';
import { isWakeUp } from '../../support/statements';
import { keys, story, timeOf, type Story } from './story';

const api = useApi();
let told: Story;
beforeAll(async () => {
  told = await story(api);
});
const commitAt = async (asOf: unknown) =>
  (await told.data('query($asOf: AsOf) { commit(asOf: $asOf) { number } }', { asOf })).commit?.number ?? null;

describe('a viewpoint', () => {
  test('travels through every relation, and aliases with different asOf do not mix', async () => {
    const fields =
      '{ doctor { phone patients { nodes { key } } appointments { nodes { key referrer { phone } } } } }';
    const { then, now } = await told.data(
      `{ then: appointment(key: "pins", asOf: 2) ${fields} now: appointment(key: "pins") ${fields} }`,
    );
    const pins = { key: 'pins', referrer: { phone: 'old' } };
    expect(then.doctor).toEqual({
      phone: 'old',
      patients: { nodes: [{ key: 'ann' }] },
      appointments: { nodes: [pins] },
    });
    expect(now.doctor).toEqual({
      phone: 'new',
      patients: { nodes: [{ key: 'bob' }] },
      appointments: { nodes: [{ key: 'follows', referrer: { phone: 'new' } }, pins] },
    });
  });

  test('is one state for a whole query, though commits land between its statements', async () => {
    const { name, data } = await story(api);
    const query = `{ commit { number } history(id: "Doctor:grey") { totalCount nodes { next { version } } }
      doctors(where: { phone: { eq: "new" } }, orderBy: { phone: ASC }) { totalCount nodes { id phone
        patients { totalCount nodes { careTeam(first: 5) { nodes { phone } } } }
        appointments(where: { doctor: { phone: { eq: "new" } } }) { totalCount nodes { doctor { phone } referrer { phone } } } } } }`;
    const quiet = await data(query);
    const other = await Annals.open({ entities: clinicEntities, databaseUrl: api.database.serverUrl });
    const run = Database.prototype.rows;
    let landed = 0;
    const spy = jest.spyOn(Database.prototype, 'rows').mockImplementation(async function (
      this: Database,
      statement,
    ) {
      const result = await run.call(this, statement);
      if (isWakeUp(statement.text)) return result;
      const phone = `landed ${++landed}`;
      await other.session({ space: name }).commitChanges((changes) => {
        changes.update(Doctor, 'grey', { phone });
        changes.update(Doctor, 'house', { phone });
        changes.create(Doctor, { name: phone, phone: 'new' });
      });
      return result;
    });
    try {
      expect(await data(query)).toEqual(quiet);
    } finally {
      spy.mockRestore();
      await other.close();
    }
    expect(landed).toBeGreaterThan(5);
    expect(await data(query)).not.toEqual(quiet);
  });
});

describe('asOf', () => {
  test('is inclusive, as an instant or a commit number', async () => {
    expect([await commitAt(timeOf(3)), await commitAt(3)]).toEqual([3, 3]);
    expect(await commitAt('2025-01-03T00:00:00.123455Z')).toBe(2);
  });

  test.each([0, '"2024-01-01T00:00:00Z"'])('finds nothing before the first commit, at %s', async (asOf) => {
    expect(
      await told.data(`{ commit(asOf: ${asOf}) { number } doctor(key: "grey", asOf: ${asOf}) { id }
        doctors(asOf: ${asOf}) { totalCount } history(id: "Doctor:grey", asOf: ${asOf}) { totalCount nodes { version } } }`),
    ).toEqual({
      commit: null,
      doctor: null,
      doctors: { totalCount: 0 },
      history: { totalCount: 0, nodes: [] },
    });
  });

  test('reads a future instant as now', async () =>
    expect(await commitAt('9999-12-31T23:59:59.999Z')).toBe(4));

  test('refuses a commit number past the newest, which may be a Unix timestamp', async () => {
    expect(await told.error('{ doctors(asOf: 1735689600000) { totalCount } }')).toEqual({
      code: 'BAD_USER_INPUT',
      message: expect.stringMatching(/newest is 4.*Unix timestamp/),
    });
  });

  test('covers the whole millisecond when it has three fractional digits', async () => {
    expect(await commitAt(new Date(timeOf(3)))).toBe(3);
    expect(await commitAt('2025-01-03T00:00:00.1230Z')).toBe(2);
  });

  test.each(['2025-01-03', '2025-01-03T00:00:00'])(
    'refuses %s, and shows the spelling to use',
    async (text) => {
      expect(await told.error(`{ commit(asOf: "${text}") { number } }`)).toEqual({
        code: 'BAD_USER_INPUT',
        message: expect.stringContaining('"2025-01-03T00:00:00Z"'),
      });
    },
  );

  test("does not depend on the database's time zone or date style", async () => {
    const url = new URL(api.database.serverUrl);
    url.searchParams.set('options', '-c timezone=Pacific/Kiritimati -c datestyle=German');
    const other = await Annals.open({ entities: clinicEntities, databaseUrl: url.href });
    const commit = await other
      .session({ space: told.name })
      .commitAt('2025-01-03 02:00:01+02')
      .finally(() => other.close());
    expect(commit).toMatchObject({ number: 3, at: timeOf(3) });
  });
});

test.each([
  [2, ['grey', 'house', 'yang']],
  [3, ['yang']],
  [4, []],
  [null, []],
])('a filter never matches a superseded or deleted version, as of %p', async (asOf, expected) => {
  const { doctors } = await told.data(
    `{ doctors(asOf: ${asOf}, where: { phone: { eq: "old" } }) { totalCount nodes { key } } }`,
  );
  expect([keys(doctors), doctors.totalCount]).toEqual([expected, expected.length]);
});

test('a record that does not exist reads as null, and nothing crosses spaces', async () => {
  const query =
    '{ doctor(key: "grey") { id } record(id: "Doctor:grey") { id } v: record(id: "Doctor:grey", version: 1) { id } }';
  expect(await api.space().data(query)).toEqual({ doctor: null, record: null, v: null });
});

describe('history', () => {
  test('lists every version, oldest first, tombstones too, with its ancestor and descendant', async () => {
    const { history } = await told.data(`{ history(id: "Doctor:yang") { totalCount
      nodes { version operation commit { number } record { key } previous { version } next { version } } } }`);
    expect(history).toEqual({
      totalCount: 2,
      nodes: [
        {
          version: 1,
          operation: 'CREATE',
          commit: { number: 1 },
          record: { key: 'yang' },
          previous: null,
          next: { version: 2 },
        },
        {
          version: 2,
          operation: 'DELETE',
          commit: { number: 4 },
          record: null,
          previous: { version: 1 },
          next: null,
        },
      ],
    });
  });

  test('ends at asOf, and next does not lead past it', async () => {
    const { history } = await told.data(
      '{ history(id: "Doctor:yang", asOf: 3) { totalCount nodes { next { version } } } }',
    );
    expect(history).toEqual({ totalCount: 1, nodes: [{ next: null }] });
  });

  test("shows a revision's record, like record(version:), from that version's own commit", async () => {
    const fields = '{ id ... on Appointment { referrer { phone } doctor { key } } }';
    const { history, record } =
      await told.data(`{ history(id: "Appointment:follows") { nodes { record ${fields} } }
      record(id: "Appointment:follows", version: 1) ${fields} }`);
    expect(record).toMatchObject({ referrer: { phone: 'old' }, doctor: { key: 'yang' } });
    expect(history.nodes[0].record).toEqual(record);
    expect(history.nodes[1].record.referrer.phone).toBe('new');
  });

  test('of the space lists commits after since, each with its revisions in the order of writing', async () => {
    const { commits } = await told.data(
      '{ commits(since: 3) { totalCount nodes { number revisions(last: 2) { totalCount nodes { recordId } } } } }',
    );
    const nodes = [{ recordId: 'Doctor:yang' }, { recordId: 'CareTeamMember:link' }];
    expect(commits).toEqual({ totalCount: 1, nodes: [{ number: 4, revisions: { totalCount: 3, nodes } }] });
  });
});
