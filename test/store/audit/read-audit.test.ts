import { PassThrough } from 'node:stream';
import { Client } from 'pg';
import { Follows, Stored, VersionedEntity, VersionedRecord, type Reference } from '../../../src/index';
import { exportRecords } from '../../../src/transfer/export';
import { useApi } from '../../support/api';

@VersionedEntity({ auditReads: true })
class Chart extends VersionedRecord {
  @Stored('text') note!: string;
}

@VersionedEntity({ auditReads: true, validTime: true })
class Dose extends VersionedRecord {
  @Stored('int') mg!: number;
}

@VersionedEntity()
class Bed extends VersionedRecord {
  @Follows(() => Chart) chart!: Reference<Chart>;
}

const api = useApi({ entities: [Chart, Dose, Bed] });

async function ward() {
  const space = api.space();
  const { session, name } = space;
  await session.create(Chart, { note: 'one' }, { key: 'a' });
  await session.update(Chart, 'a', { note: 'two' });
  await session.create(Bed, { chart: { key: 'a' } } as any, { key: 'b' });
  const caller = { subject: 'ada', roles: ['writer'], spaces: [name] };
  const entries = async () => (await session.recordReads({ where: { reader: { eq: 'ada' } } })).nodes;
  const logged = async () =>
    (await entries()).map(({ entity, recordId, version }) => `${recordId ?? entity} ${version}`);
  return { ...space, ada: api.annals.session({ space: name, caller }), caller, entries, logged };
}

async function asOwner(text: string, values?: unknown[]) {
  const client = new Client(api.database.ownerUrl);
  await client.connect();
  return client.query(text, values).finally(() => client.end());
}

const second = async (ada) => (await ada.history('Chart:a')).nodes[1];
const [V1, V2, V3] = ['Chart:a 1', 'Chart:a 2', 'Chart:a 3'];

test.each<[string, (ada: any) => Promise<unknown>, string[]]>([
  ['a look-up', (ada) => ada.get(Chart, 'a'), [V2]],
  ['a miss', (ada) => ada.get(Chart, 'z'), []],
  ['another entity', async (ada) => (await ada.list(Bed)).totalCount(), []],
  ['a list and its count', async (ada) => (await ada.list(Chart)).totalCount(), [V2, 'Chart null']],
  [
    'a relation, each time',
    async (ada) => {
      const { chart } = await ada.get(Bed, 'b');
      await chart.load();
      await chart.load();
    },
    [V2, V2],
  ],
  ["a revision's record", async (ada) => (await second(ada)).record(), [V2]],
  ["a revision's cid", async (ada) => (await second(ada)).cid(), [V2]],
  ["a revision's changes", async (ada) => (await second(ada)).changes(), [V1, V2]],
  ['a diff', (ada) => ada.diff('Chart:a', { from: 1 }), [V1, V2]],
  ['blame', (ada) => ada.blame('Chart:a'), [V2]],
  [
    'a subscription',
    async (ada) => {
      for await (const revision of ada.watch('Chart:a', { since: 1 })) return revision.record();
    },
    [V2],
  ],
  ['a write', (ada) => ada.update(Chart, 'a', { note: 'three' }), [V2, V3]],
  ['a dry run', (ada) => ada.delete(Chart, 'a', { dryRun: true }), [V2]],
  [
    'a dry run of a change set',
    (ada) => ada.commitChanges((c) => c.delete(Chart, 'a'), { dryRun: true }),
    [V2],
  ],
  ['a revert', (ada) => ada.revert('Chart:a', 1), [V2, V3]],
  [
    "a merge's conflicts",
    (ada) =>
      expect(
        ada.update(Chart, 'a', { note: 'x' }, { expectedVersion: 1, merge: true }),
      ).rejects.toMatchObject({ code: 'VERSION_CONFLICT' }),
    [V2],
  ],
])('logs what is shown by %s', async (name, read, expected) => {
  const { ada, logged, session } = await ward();
  if (name.includes('dry run')) await session.delete(Bed, 'b');
  await read(ada);
  expect((await logged()).sort()).toEqual(expected.toSorted());
});

test('logs the viewpoint, and each span of a timeline at its start', async () => {
  const { ada, session, entries } = await ward();
  const from = '2020-01-01T00:00:00.000000Z';
  await session.create(Dose, { mg: 5 }, { key: 'd', valid: { from } });
  await ada.get(Chart, 'a', { asOf: 1, validAt: from });
  await ada.timeline(Dose, 'd');
  expect(await entries()).toMatchObject([
    { recordId: 'Chart:a', version: 1, asOf: 1, validAt: from },
    { recordId: 'Dose:d', version: 1, asOf: 4, validAt: from },
  ]);
});

test.each([
  [false, [V2]],
  [true, [V1, V2]],
])('logs an export (history: %s)', async (history, expected) => {
  const { name, caller, logged } = await ward();
  const options = { entity: api.annals.model.entity(Chart), history };
  await exportRecords(api.annals.bind({ space: name, caller }), options, new PassThrough().resume());
  expect(await logged()).toEqual(expected);
});

test('logs the relations of a whole page in one transaction', async () => {
  const { name, session, data } = await ward();
  await session.commitChanges((changes) => {
    for (let n = 0; n < 30; n++) {
      changes.create(Chart, { note: 'n' }, { key: `c${n}` });
      changes.create(Bed, { chart: { key: `c${n}` } } as any, { key: `c${n}` });
    }
  });
  const totals = async () =>
    (
      await asOwner(
        'SELECT count(*)::int AS reads, count(DISTINCT xmin::text)::int AS writes FROM annals.record_reads WHERE space = $1',
        [name],
      )
    ).rows[0];
  const query = '{ beds { nodes { chart { note } } } }';
  await data(query);
  const before = await totals();
  await data(query);
  expect(await totals()).toEqual({ reads: before.reads + 31, writes: before.writes + 1 });
});

test('a read whose log fails, fails, and other entities are still read', async () => {
  const { name, send } = await ward();
  await asOwner(`ALTER TABLE annals.record_reads ADD CHECK (space <> '${name}') NOT VALID`);
  const response = await send('{ charts { nodes { note } } }');
  expect(response.errors).toHaveLength(1);
  expect(JSON.stringify(response)).not.toContain('"two"');
  expect(await send('{ beds { totalCount } }')).toEqual({ data: { beds: { totalCount: 1 } } });
});

test('admins filter and page the log of their own space', async () => {
  const { ada, data, error } = await ward();
  await ada.get(Chart, 'a', { asOf: 1 });
  await ada.get(Chart, 'a');
  const query = `query ($where: RecordReadWhere, $after: String) {
    recordReads(where: $where, first: 1, after: $after) { totalCount nodes { version at } pageInfo { endCursor } } }`;
  const page = async (where, after?) =>
    (await data(query, { where: { reader: { eq: 'ada' }, ...where }, after })).recordReads;
  const first = await page({ recordId: 'Chart:a' });
  expect(first).toMatchObject({ totalCount: 2, nodes: [{ version: 1 }] });
  expect((await page({}, first.pageInfo.endCursor)).nodes).toMatchObject([{ version: 2 }]);
  expect((await page({ at: { gt: first.nodes[0].at } })).totalCount).toBe(1);
  expect((await page({ entity: 'Dose' })).totalCount).toBe(0);
  expect((await page({ recordId: 'Chart:z' })).totalCount).toBe(0);
  expect((await api.space().data(query)).recordReads.totalCount).toBe(0);
  expect(await error(query, { where: { entity: 'Chrat' } })).toMatchObject({ code: 'BAD_USER_INPUT' });
  await expect(ada.recordReads()).rejects.toMatchObject({ code: 'FORBIDDEN' });
});

test.each([
  'UPDATE annals.record_reads SET reader = NULL',
  'DELETE FROM annals.record_reads',
  'TRUNCATE annals.record_reads',
])('refuses %s, even from the owner', async (text) => {
  await expect(asOwner(text)).rejects.toThrow('append-only');
});
