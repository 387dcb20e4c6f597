import { MaxLength } from 'class-validator';
import { graphql } from 'graphql';
import { Field } from 'type-graphql';
import { buildAnnalsSchema, Stored, VersionedEntity, VersionedRecord } from '../../../src/index';
import { useApi } from '../../support/api';
import { Chart, codeOf, Dose, entities as wardEntities, refusal, Room, ward, year } from './ward';

@VersionedEntity()
class Sample extends VersionedRecord {
  @Stored('text')
  @MaxLength(3, { message: ({ object }: any) => `too long for ${object.result}` })
  label!: string;

  @Stored('text', { roles: ['clinician'] })
  result!: string;

  @Field(() => String, { nullable: true })
  get summary(): string {
    return `${this.label}: ${this.result}`;
  }
}

const entities = [...wardEntities, Sample];
const api = useApi({ entities });

/** Every call writes the same history, but for the restricted values. */
async function twin(diagnosis: string | null, drug: string, isolation: object | null) {
  const space = ward(api);
  const { admin } = space;
  const at = (day: number) => ({ at: `2020-01-0${day}T00:00:00Z` });
  await admin.commitChanges((changes: any) => {
    for (const key of ['r', 'q']) changes.put(Room, key, { name: key });
    changes.put(Chart, 'c', { name: 'C', diagnosis, isolation, room: 'r' });
    changes.put(Chart, 'd', { name: 'D', diagnosis: 'mumps' });
    changes.put(Sample, 's', { label: 'S', result: drug });
    changes.put(Dose, 'd', { amount: 1, drug: 'aspirin' }, year(2020));
  }, at(1));
  await admin.update(Chart, 'c', { name: 'C2', diagnosis: 'flu' }, at(2));
  await admin.update(Dose, 'd', { amount: 2, drug }, { ...year(2022), ...at(3) });
  await admin.update(Chart, 'c', { diagnosis }, at(4));
  return { ...space, clerk: space.as('clerk') };
}

const twins = () =>
  Promise.all([twin('gout', 'aspirin', { key: 'q', pin: true }), twin(null, 'morphine', null)]);

const CHANGES = 'changes { field before after }';
const OUTCOMES = `outcomes { operation version valid { from to } ${CHANGES} }`;
const FROM_2021 = 'valid: { from: "2021-01-01T00:00:00Z" }';
const REQUESTS = [
  '{ charts { totalCount nodes { id name diagnosis isolation { key } isolationRef { key } room { key } } } }',
  '{ samples { nodes { label result summary } } }',
  `{ commits { nodes { revisions { nodes { recordId cid ${CHANGES} record { ... on Dose { drug } } } } } } }`,
  '{ diff(id: "Chart:c", from: 1, to: 2) { field before after } }',
  '{ blame(id: "Dose:d") { field revision { version } } }',
  '{ history(id: "Chart:c", where: { changed: "diagnosis" }) { totalCount } }',
  '{ commits(where: { changed: "isolation" }) { totalCount } }',
  '{ charts(where: { not: { diagnosis: { eq: "gout" } } }) { totalCount } }',
  '{ charts(where: { isolationRef: { isNull: true } }) { totalCount } }',
  '{ charts(orderBy: [{ diagnosis: ASC }]) { nodes { key } } }',
  '{ rooms(where: { charts: { some: { diagnosis: { eq: "gout" } } } }) { totalCount } }',
  '{ rooms(where: { isolated: { some: {} } }) { totalCount } }',
  '{ rooms { nodes { isolated { totalCount } } } }',
  `mutation { updateChart(id: "Chart:c", patch: { diagnosis: "gout" }, commit: { dryRun: true }) { ${OUTCOMES} } }`,
  `mutation { updateSample(id: "Sample:s", patch: { label: "long" }) { ${OUTCOMES} } }`,
  `mutation { putChart(key: "c", input: { name: "C2", room: { id: "Room:r" } }) { ${OUTCOMES} } }`,
  `mutation { putDose(key: "d", input: { amount: 2 }, ${FROM_2021}) { ${OUTCOMES} } }`,
  `mutation { deleteChart(id: "Chart:c", commit: { dryRun: true }) { ${OUTCOMES} } }`,
];

test('spaces that differ only in restricted values differ for a clinician, and for nobody else', async () => {
  const schema = buildAnnalsSchema({ entities });
  const spaces = await twins();
  const ask = (source: string, roles: string[]) =>
    Promise.all(
      spaces.map(async ({ name }) => {
        const contextValue = api.annals.context({ space: name, caller: { roles, spaces: [name] } });
        const { data, errors = [] } = await graphql({ schema, source, contextValue });
        // An error without a path is a mistake in the request, which would make any two spaces agree.
        expect(errors.filter(({ path }) => !path)).toEqual([]);
        return JSON.stringify([data, errors.map(({ message, originalError }) => [message, originalError])]);
      }),
    );
  for (const request of REQUESTS) {
    const [first, second] = await ask(request, ['writer']);
    expect(first).toBe(second);
  }
  const [first, second] = await ask(REQUESTS[0]!, ['reader', 'clinician']);
  expect(first).toContain('gout');
  expect(second).not.toContain('gout');
});

test('reading, setting or restoring a restricted field is refused', async () => {
  const { clerk, as } = await twin('gout', 'aspirin', null);
  const chart = await clerk.get(Chart, 'c');
  expect(() => chart.diagnosis).toThrow('Chart.diagnosis is restricted');
  expect(JSON.stringify(chart)).not.toContain('diagnosis');

  const orderBy = [{ diagnosis: 'ASC' }];
  const after = (await as('doc', ['reader', 'clinician']).list(Chart, { orderBy })).pageInfo.startCursor;
  const attempts = [
    clerk.list(Chart, { orderBy, after }),
    clerk.update(Chart, 'c', { diagnosis: null }),
    clerk.create(Chart, { name: 'E', isolation: 'r' }),
    clerk.revert('Chart:c', 1),
    clerk.revertCommit(4),
    clerk.repin(Chart, 'isolation', {}),
  ];
  expect(await Promise.all(attempts.map(codeOf))).toEqual(Array(6).fill('FORBIDDEN'));
});

test("a put keeps what its caller cannot see, span by span, and a clinician's clears it", async () => {
  const { admin, clerk, as } = await twin('gout', 'morphine', { key: 'q', pin: true });
  await clerk.put(Chart, 'c', { name: 'C3' });
  expect(await admin.get(Chart, 'c')).toMatchObject({
    diagnosis: 'gout',
    isolation: { key: 'q', pinnedVersion: 1 },
    room: null,
  });
  await clerk.put(Dose, 'd', { amount: 9 }, year(2020));
  expect((await admin.timeline(Dose, 'd')).nodes).toMatchObject([
    { record: { amount: 9, drug: 'aspirin' } },
    { record: { amount: 9, drug: 'morphine' } },
  ]);
  const { record } = await as('doc', ['writer', 'clinician']).put(Chart, 'c', { name: 'C3' });
  expect(record).toMatchObject({ diagnosis: null, isolation: null });
});

test('a required restricted field is asked only of those who can give it', async () => {
  const { admin, clerk } = await twin('gout', 'aspirin', null);
  expect(await refusal(clerk.put(Dose, 'd', { amount: 9 }, year(2019)))).toMatchObject({
    code: 'FORBIDDEN',
    message: 'A new Dose needs drug, which is restricted. Ask someone with its role to write it.',
  });
  await expect(admin.put(Dose, 'd', { amount: 9 })).rejects.toThrow('Dose.drug is required');
});

test('a refused deletion does not name who follows by a restricted relation', async () => {
  const { clerk } = await twin('gout', 'aspirin', { key: 'q' });
  const error = await refusal(clerk.delete(Room, 'q'));
  expect(error.code).toBe('STILL_REFERENCED');
  expect(JSON.stringify(error)).not.toMatch(/Chart|isolation/);
});
