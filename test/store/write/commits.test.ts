import { useApi } from '../../support/api';
import { put, writerOn } from './clinic-writes';

const api = useApi();
let s;
beforeEach(() => {
  s = writerOn(api, { 'x-annals-author': 'ann' });
});
const at = (time) => `commit: { at: "${time}" }`;

test("a key is the client's own, or else a UUIDv7", async () => {
  expect((await s.write('createDoctor(key: "a@b%", input: { name: "A" })')).record).toEqual({
    id: 'Doctor:a%40b%25',
    key: 'a@b%',
    version: 1,
  });
  expect((await s.write('createDoctor(input: { name: "A" })')).record.key).toMatch(
    /^[\da-f]{8}-[\da-f]{4}-7/,
  );
});

test('a deletion is a version, and creating the key again continues its numbering', async () => {
  await s.write(put('a'));
  expect(await s.write('deleteDoctor(id: "Doctor:a")')).toMatchObject({
    record: null,
    outcomes: [{ operation: 'DELETE', version: 2 }],
  });
  expect(await s.read('doctor(key: "a") { id }')).toBeNull();
  expect((await s.write('createDoctor(key: "a", input: { name: "A" })')).outcomes).toMatchObject([
    { operation: 'CREATE', version: 3 },
  ]);
});

test('a commit holds its versions, time, author, reason and metadata', async () => {
  await s.write(`commitChanges(commit: { reason: "why", metadata: { n: [1] } }, changes: [
    { putDoctor: { key: "b", input: { name: "B" } } }, { putDoctor: { key: "a", input: { name: "A" } } }])`);
  expect(
    await s.read('commit { number at author reason metadata revisions { nodes { recordId } } }'),
  ).toEqual({
    number: 1,
    at: expect.stringMatching(/\.\d{6}Z$/),
    author: 'ann',
    reason: 'why',
    metadata: { n: [1] },
    revisions: { nodes: [{ recordId: 'Doctor:b' }, { recordId: 'Doctor:a' }] },
  });
});

test('a refused commit leaves no trace and no gap', async () => {
  await s.write(put('a'));
  expect(
    await s.refused(
      'commitChanges(changes: [{ putDoctor: { key: "a", input: { name: "B" } } }, { deleteDoctor: { id: "Doctor:x" } }])',
    ),
  ).toMatchObject({
    code: 'NOT_FOUND',
    change: 1,
    message: expect.stringMatching(/^changes\[1\]: Doctor:x does not exist/),
  });
  expect(await s.write(put('a', 'name: "B"'))).toMatchObject({
    record: { version: 2 },
    commit: { number: 2 },
  });
});

test('nothing crosses spaces', async () => {
  const other = writerOn(api);
  await s.write(put('a', 'name: "A", email: "e"'));
  expect(
    (
      await other.refused(
        'createAppointment(input: { startsAt: "2025-01-01T00:00:00Z", doctor: { id: "Doctor:a" } })',
      )
    ).code,
  ).toBe('NOT_FOUND');
  expect((await other.write(put('b', 'name: "A", email: "e"'))).commit.number).toBe(1);
});

test('a write that changes nothing adds no version and no commit, and A, B, A is three versions', async () => {
  for (const name of 'ABA') await s.write(put('a', `name: "${name}"`));
  for (const call of [put('a'), 'updateDoctor(id: "Doctor:a", patch: {})']) {
    expect(await s.write(call)).toMatchObject({ record: { version: 3 }, commit: null, outcomes: [] });
  }
  expect((await s.write('commitChanges(changes: [])')).commit).toBeNull();
  expect(await s.log()).toEqual([1, 2, 3]);
});

test('a patch carries omitted fields forward and null clears, while a put gives the whole state', async () => {
  await s.write(put('a', 'name: "A", phone: "1", email: "e"'));
  await s.write('updateDoctor(id: "Doctor:a", patch: { phone: null })');
  expect(await s.read('doctor(key: "a") { name phone email }')).toEqual({
    name: 'A',
    phone: null,
    email: 'e',
  });
  expect(await s.refused('updateDoctor(id: "Doctor:a", patch: { name: null })')).toMatchObject({
    code: 'BAD_USER_INPUT',
    field: 'name',
  });
  await s.write(put('a'));
  expect(await s.read('doctor(key: "a") { email }')).toEqual({ email: null });
});

test('expectedVersion makes a write conditional, and a conflict gives currentVersion', async () => {
  await s.write(put('a', 'name: "A"', 'expectedVersion: 0'));
  await s.write(put('a', 'name: "B"', 'expectedVersion: 1'));
  for (const call of [
    put('a', 'name: "B"', 'expectedVersion: 0'),
    'deleteDoctor(id: "Doctor:a", expectedVersion: 1)',
    'updateDoctor(id: "Doctor:a", patch: {}, expectedVersion: 3)',
  ]) {
    expect(await s.refused(call)).toMatchObject({ code: 'VERSION_CONFLICT', currentVersion: 2 });
  }
});

test('in a write, a view id names its version as expectedVersion', async () => {
  await s.write(put('a'));
  const { id } = await s.read('doctor(key: "a", asOf: 1) { id }');
  expect((await s.write(`updateDoctor(id: "${id}", patch: { name: "B" })`)).record.id).toBe('Doctor:a');
  expect((await s.refused(`deleteDoctor(id: "${id}")`)).code).toBe('VERSION_CONFLICT');
});

test('unique columns are unique among current records only, at the end of a commit', async () => {
  await s.write(put('a', 'name: "A", email: "1"'));
  await s.write(put('b', 'name: "A", email: "2"'));
  expect(await s.refused(put('c', 'name: "A", email: "1"'))).toMatchObject({
    code: 'UNIQUE_VIOLATION',
    fields: ['email'],
  });
  await s.write(
    'commitChanges(changes: [{ updateDoctor: { id: "Doctor:a", patch: { email: "2" } } }, { updateDoctor: { id: "Doctor:b", patch: { email: "1" } } }])',
  );
  await s.write('deleteDoctor(id: "Doctor:b")');
  expect((await s.write(put('c', 'name: "A", email: "1"'))).commit.number).toBe(5);
});

test('a dry run checks and reports, and writes nothing', async () => {
  const dry = 'commit: { dryRun: true }';
  expect(await s.write(put('a', 'name: "A"', dry))).toEqual({
    record: null,
    commit: null,
    outcomes: [{ recordId: 'Doctor:a', operation: 'CREATE', version: 1 }],
  });
  expect((await s.refused(`deleteDoctor(id: "Doctor:a", ${dry})`)).code).toBe('NOT_FOUND');
  expect(await s.log()).toEqual([]);
});

test('a backfill lies after the last commit, not in the future, and before any ordinary commit', async () => {
  const refusal = async (time) => {
    const { code, message } = await s.refused(put('z', 'name: "Z"', at(time)));
    return `${code} ${message}`;
  };
  expect((await s.write(put('a', 'name: "A"', at('2020-01-01T02:00:00.000001+02:00')))).commit.at).toBe(
    '2020-01-01T00:00:00.000001Z',
  );
  expect(await refusal('2020-01-01T00:00:00.000001Z')).toMatch(/^BAD_USER_INPUT.*after the last commit/);
  expect(await refusal('9000-01-01T00:00:00Z')).toMatch(/^BAD_USER_INPUT.*future/);
  await s.write(put('b', 'name: "B"', at('2020-01-01T00:00:00.000002Z')));
  await s.write(put('c'));
  expect(await refusal('2021-01-01T00:00:00Z')).toMatch(/^BAD_USER_INPUT.*past is closed/);
  expect(await s.log()).toEqual([1, 2, 3]);
});

test.each([
  ['createDoctor(key: "a", input: { name: "B" })', 'ALREADY_EXISTS'],
  ['updateDoctor(id: "Doctor:x", patch: { name: "B" })', 'NOT_FOUND'],
  ['deleteDoctor(id: "Patient:a")', 'BAD_USER_INPUT'],
  ['deleteDoctor(id: "a")', 'BAD_USER_INPUT'],
  ['deleteDoctor(id: "Doctor:a@v99999999999")', 'BAD_USER_INPUT'],
  ['deleteDoctor(id: "Doctor:a", expectedVersion: 2147483648)', 'BAD_USER_INPUT'],
  ['deleteDoctor(id: "Doctor:a", expectedVersion: -1)', 'BAD_USER_INPUT'],
  ['deleteDoctor(id: "Doctor:a", commit: { metadata: [1e999] })', 'BAD_USER_INPUT'],
  ['commitChanges(changes: [{}])', 'BAD_USER_INPUT'],
  [put(' '), 'BAD_USER_INPUT'],
])('%s fails with %s, and shows no SQL or stack', async (call, code) => {
  await s.write(put('a'));
  const error = await s.refused(call);
  expect(error.code).toBe(code);
  expect(JSON.stringify(error)).not.toMatch(/annals\.|stacktrace|node_modules/);
});

test.each(['\0', '\ud800'])('%j anywhere in a write is BAD_USER_INPUT', async (bad) => {
  const patient = (more) => ({ changes: [{ putPatient: { key: 'p', input: { name: 'P', ...more } } }] });
  for (const variables of [
    patient({ name: bad }),
    patient({ allergies: [bad] }),
    patient({ address: { id: `Address:${bad}` } }),
    { changes: [{ createDoctor: { key: bad, input: { name: 'A' } } }] },
    { changes: [{ deleteDoctor: { id: `Doctor:${bad}` } }] },
    ...[{ reason: bad }, { metadata: { a: [bad] } }, { metadata: { [bad]: 1 } }, { at: bad }].map(
      (commit) => ({ ...patient({}), commit }),
    ),
  ]) {
    const error = await s.error(
      'mutation($changes: [Change!]!, $commit: CommitInput) { commitChanges(changes: $changes, commit: $commit) { commit { number } } }',
      variables,
    );
    expect([variables, error.code]).toEqual([variables, 'BAD_USER_INPUT']);
  }
});
