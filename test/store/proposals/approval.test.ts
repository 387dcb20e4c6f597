import { Client } from 'pg';
import { Pinned, Stored, VersionedEntity, VersionedRecord } from '../../../src/index';
import { useApi } from '../../support/api';
import { transferOf } from '../../transfer/import-support';

@VersionedEntity({ requiresApproval: true })
class Dose extends VersionedRecord {
  @Stored('text') drug!: string;
}

@VersionedEntity({ rule: (caller): any => ({ ward: { eq: caller.claims?.ward } }) })
class Chart extends VersionedRecord {
  @Stored('text') ward!: string;
  @Stored('text', { nullable: true }) note!: string | null;
  @Stored('text', { nullable: true, roles: ['clinician'] }) secret!: string | null;
}

@VersionedEntity({ validTime: true })
class Rate extends VersionedRecord {
  @Stored('text') amount!: string;
}

@VersionedEntity({ requiresApproval: true })
class Prescription extends VersionedRecord {
  @Pinned(() => Chart) chart!: any;
}

const api = useApi({ entities: [Dose, Chart, Rate, Prescription] });
const refused = (promise: Promise<unknown>, code: string) => expect(promise).rejects.toMatchObject({ code });

async function setUp() {
  const { name, session: admin } = api.space();
  await admin.put(Chart, 'c', { ward: 'a', note: 'old', secret: 'kept' });
  const as = (subject: string, roles = ['writer'], ward = 'a'): any =>
    api.annals.session({ space: name, caller: { subject, roles, spaces: ['*'], claims: { ward } } });
  const propose = async (collect: any, by = as('ann')) => (await by.proposals.propose(collect)).proposal;
  return { name, admin, as, propose, ann: as('ann'), bob: as('bob') };
}

async function asOwner(work: (client: Client) => Promise<void>) {
  const client = new Client(api.database.ownerUrl);
  await client.connect();
  await work(client).finally(() => client.end());
}

test('a proposal is made, listed and approved over GraphQL', async () => {
  const ann = api.space(undefined, { 'x-annals-author': 'ann' });
  const bob = api.space(ann.name, { 'x-annals-author': 'bob' });
  await ann.data(`mutation { proposeChanges(changes: [{ createDose: { key: "d", input: { drug: "x" } } }],
    commit: { reason: "why" }) { proposal { id } } }`);
  expect(await ann.session.get(Dose, 'd')).toBeNull();
  const { changeProposals } = await bob.data(`{ changeProposals(status: PENDING) { totalCount
    nodes { id applies changes { values } outcomes { changes { field after } } } } }`);
  expect(changeProposals).toEqual({
    totalCount: 1,
    nodes: [
      {
        id: '1',
        applies: true,
        changes: [{ values: { drug: 'x' } }],
        outcomes: [{ changes: [{ field: 'drug', after: 'x' }] }],
      },
    ],
  });
  const approve =
    'mutation { approveProposal(id: 1) { proposal { trail { status author } commit { author approver reason } } } }';
  expect((await ann.error(approve)).code).toBe('FORBIDDEN');
  expect((await api.space(ann.name).error(approve)).code).toBe('FORBIDDEN');
  expect((await bob.data(approve)).approveProposal.proposal).toEqual({
    trail: [
      { status: 'PENDING', author: 'ann' },
      { status: 'APPROVED', author: 'bob' },
    ],
    commit: { author: 'ann', approver: 'bob', reason: 'why' },
  });
});

test('an entity that requires approval takes an erasure, but no direct write', async () => {
  const { admin, bob, propose } = await setUp();
  const { id } = await propose((set: any) => set.put(Dose, 'd', { drug: 'x' }));
  const { commit, outcomes } = await bob.proposals.approve(id);
  await refused(admin.update(Dose, 'd', { drug: 'y' }), 'FORBIDDEN');
  await refused(admin.revert(outcomes[0].recordId, 1), 'FORBIDDEN');
  await refused(admin.revertCommit(commit.number), 'FORBIDDEN');
  await admin.erase(outcomes[0].recordId, { reason: 'asked' });
  expect(await admin.get(Dose, 'd')).toBeNull();
});

test('an approved relation pins, and a repin of it is a direct write', async () => {
  const { admin, bob, propose } = await setUp();
  const { id } = await propose((set: any) => set.put(Prescription, 'p', { chart: 'c' }));
  await bob.proposals.approve(id);
  await admin.update(Chart, 'c', { note: 'new' });
  await refused(admin.repin(Prescription, 'chart', {}), 'FORBIDDEN');
  expect((await admin.get(Prescription, 'p'))!.chart).toMatchObject({ key: 'c', pinnedVersion: 1 });
});

test("an admin's import needs no approval", async () => {
  const { name, admin } = await setUp();
  expect(await transferOf(api.annals, name, 'Dose').load('key,drug\nd,x')).toMatchObject({ created: 1 });
  expect(await admin.get(Dose, 'd')).toMatchObject({ drug: 'x' });
});

test('an update depends on its fields, and a put on the whole record', async () => {
  const { admin, bob, propose } = await setUp();
  const twice = await propose((set: any) => ['one', 'two'].map((note) => set.update(Chart, 'c', { note })));
  const rival = await propose((set: any) => set.update(Chart, 'c', { note: 'rival' }));
  const put = await propose((set: any) => set.put(Chart, 'c', { ward: 'a' }));
  await admin.update(Chart, 'c', { secret: 'moved' });
  await refused(bob.proposals.approve(put.id), 'VERSION_CONFLICT');
  await bob.proposals.approve(twice.id);
  expect((await rival.preview()).problem.message).toContain('in note');
  await refused(bob.proposals.approve(rival.id), 'VERSION_CONFLICT');
  expect(await admin.get(Chart, 'c')).toMatchObject({ note: 'two', secret: 'moved' });
});

test('a proposal is decided once, and retries repeat nothing', async () => {
  const { ann, bob, as, propose } = await setUp();
  const create = () =>
    ann.proposals.propose((set: any) => set.create(Dose, { drug: 'x' }), { idempotencyKey: 'k' });
  const [first, again] = [await create(), await create()];
  expect([again.proposal.id, again.outcomes]).toEqual([1, first.outcomes]);
  const race = await Promise.allSettled([bob, as('cy')].map(({ proposals }) => proposals.approve(1)));
  expect(race.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  await refused(ann.proposals.withdraw(1), 'VERSION_CONFLICT');

  const { id } = await propose((set: any) => set.create(Dose, { drug: 'y' }));
  await refused(bob.proposals.withdraw(id), 'FORBIDDEN');
  await refused(bob.proposals.reject(id, {}), 'BAD_USER_INPUT');
  expect((await bob.proposals.reject(id, { reason: 'no' })).proposal.status).toBe('REJECTED');
  const { endCursor } = (await bob.proposals.list({ first: 1 })).pageInfo;
  expect((await bob.proposals.list({ after: endCursor })).nodes).toMatchObject([{ id }]);
});

test('restricted fields and rules hold for viewers and approvers', async () => {
  const { admin, as, bob, propose } = await setUp();
  const doctor = as('doc', ['writer', 'clinician']);
  const { id } = await propose(
    (set: any) => set.update(Chart, 'c', { note: 'new', secret: 'hidden' }),
    doctor,
  );
  const seen = await as('rae', ['reader']).proposals.get(id);
  expect((await seen.changes())[0].values).toEqual({ note: 'new' });
  expect((await seen.preview()).outcomes[0].changes).toEqual([
    { field: 'note', before: 'old', after: 'new' },
  ]);
  await refused(bob.proposals.approve(id), 'FORBIDDEN');
  const outsider = as('out', ['writer', 'clinician'], 'b');
  expect(await (await outsider.proposals.list()).totalCount()).toBe(0);
  await refused(outsider.proposals.approve(id), 'NOT_FOUND');

  await doctor.proposals.approve((await propose((set: any) => set.put(Chart, 'c', { ward: 'a' }))).id);
  expect(await admin.get(Chart, 'c')).toMatchObject({ note: null, secret: 'kept' });
});

test('only an erasure changes a stored proposal, and it leaves the content in no table', async () => {
  const { admin, bob, propose } = await setUp();
  const proposal = await propose((set: any) => set.update(Chart, 'c', { note: 'needle' }));
  await asOwner(async (client) => {
    const dump = async () => {
      const { rows } =
        await client.query(`SELECT query_to_xml(format('TABLE annals.%I', tablename), true, false, '')
        FROM pg_tables WHERE schemaname = 'annals'`);
      return JSON.stringify(rows);
    };
    for (const sql of [
      'UPDATE annals.proposal_changes SET cells = NULL',
      'DELETE FROM annals.proposal_changes',
      'DELETE FROM annals.proposal_decisions',
      "UPDATE annals.proposals SET author = 'x'",
    ])
      await expect(client.query(sql)).rejects.toThrow('append-only');
    expect(await dump()).toContain('needle');
    await admin.erase((await proposal.changes())[0].recordId, { reason: 'asked' });
    expect(await dump()).not.toContain('needle');
  });
  expect((await admin.proposals.get(proposal.id).then((each) => each!.preview())).problem!.message).toContain(
    'erased',
  );
  await expect(bob.proposals.approve(proposal.id)).rejects.toThrow();
});

test('with valid time, only a change within its period outdates an update', async () => {
  const { admin, bob, propose } = await setUp();
  const year = (from: number) => ({
    valid: { from: `${from}-01-01T00:00:00Z`, to: `${from + 1}-01-01T00:00:00Z` },
  });
  await admin.put(Rate, 'r', { amount: '1' }, { valid: { from: '2020-01-01T00:00:00Z' } });
  const apart = await propose((set: any) => set.update(Rate, 'r', { amount: '2' }, year(2021)));
  const within = await propose((set: any) => set.update(Rate, 'r', { amount: '2' }, year(2022)));
  await admin.update(Rate, 'r', { amount: '3' }, year(2022));
  await refused(bob.proposals.approve(within.id), 'VERSION_CONFLICT');
  const approve = (options: object) => bob.proposals.approve(apart.id, options);
  expect(await approve({ dryRun: true })).toMatchObject({ commit: null, proposal: { status: 'PENDING' } });
  const [first, again] = [await approve({ idempotencyKey: 'k' }), await approve({ idempotencyKey: 'k' })];
  expect(again.commit.number).toBe(first.commit.number);
  expect(await admin.get(Rate, 'r', { validAt: '2021-06-01T00:00:00Z' })).toMatchObject({ amount: '2' });
  expect(await admin.verify()).toMatchObject({ ok: true });
});
