import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { buildClientSchema, getIntrospectionQuery, printSchema } from 'graphql';
import { blocksOf } from '../docs/markdown';
import { useApi } from '../support/api';
import { LAST_YEAR, seedClinic } from './clinic';

const api = useApi();

let folder: string;
beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'annals-clients-'));
  write('schema.graphql', printSchema(buildClientSchema(await api.space().data(getIntrospectionQuery()))));
});
afterAll(() => rmSync(folder, { recursive: true }));

const write = (name: string, text: string) => writeFileSync(join(folder, name), text);

async function run(script: string, ...args: string[]) {
  await promisify(execFile)(process.execPath, [require.resolve(script), ...args], { cwd: folder }).catch(
    ({ stdout, stderr }) => Promise.reject(new Error(stdout + stderr)),
  );
}

test("relay-compiler accepts paginated fragments, and the server answers Relay's queries", async () => {
  write(
    'relay.config.json',
    JSON.stringify({ src: '.', schema: 'schema.graphql', language: 'javascript', eagerEsModules: false }),
  );
  const paging = '@argumentDefinitions(count: { type: "Int", defaultValue: 1 }, cursor: { type: "String" })';
  write(
    'Lists.js',
    `graphql\`fragment Lists_query on Query @refetchable(queryName: "DoctorsQuery") ${paging} {
      doctors(first: $count, after: $cursor) @connection(key: "Lists_doctors") { edges { node { phone } } }
    }\`;
    graphql\`fragment Lists_doctor on Doctor @refetchable(queryName: "VisitsQuery") ${paging} {
      appointments(first: $count, after: $cursor) @connection(key: "Lists_appointments") {
        edges { node { doctor { phone } } }
      }
    }\`;`,
  );
  await run('relay-compiler/cli.js', '--noWatchman');
  const generated = (name: string) =>
    JSON.parse(
      /"text": (".*")/.exec(readFileSync(join(folder, `__generated__/${name}.graphql.js`), 'utf8'))![1],
    );

  const { data } = await seedClinic(api);
  const { doctors } = await data(generated('DoctorsQuery'));
  expect(doctors.edges).toMatchObject([{ node: { phone: 'new' } }]);
  const next = await data(generated('DoctorsQuery'), { cursor: doctors.pageInfo.endCursor });
  expect(next.doctors.edges).toEqual([]);

  const { doctor } = await data(`{ doctor(key: "grey", asOf: "${LAST_YEAR}") { id } }`);
  const { node } = await data(generated('VisitsQuery'), doctor);
  expect(node.appointments.edges).toMatchObject([{ node: { doctor: { phone: 'old' } } }]);
});

test("GraphQL Code Generator's types compile in strict mode, with the manual's settings", async () => {
  const settings = blocksOf('docs/clients.md').find(({ code }) => code.includes('strictScalars'))!;
  write(
    'operations.graphql',
    `
    query Past($asOf: AsOf, $where: AppointmentWhere) {
      appointments(asOf: $asOf, where: $where) { nodes { startsAt rate { amount } commit { number metadata } } }
      history(id: "Doctor:grey") { nodes { operation record { __typename ... on Doctor { phone } } } }
    }
    mutation Save($changes: [Change!]!, $commit: CommitInput) {
      commitChanges(changes: $changes, commit: $commit) { outcomes { recordId } }
    }`,
  );
  write('codegen.json', settings.code);
  await run('./generate-types.mjs');
  write(
    'use.ts',
    `import type { PastQuery, PastQueryVariables } from './types';
    export const amount = (past: PastQuery): string | undefined => past.appointments.nodes[0].rate?.amount;
    export const points: PastQueryVariables[] = [{ asOf: 3 }, { asOf: 'tag:audit' }];
    // @ts-expect-error A scalar that had become any would accept this.
    export const wrong: PastQueryVariables = { asOf: true };`,
  );
  await run('typescript/bin/tsc', '--strict', '--noEmit', '--skipLibCheck', '--lib', 'es2023', 'use.ts');
});
