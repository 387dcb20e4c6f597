import { Appointment, Doctor } from '../../src/clinic/entities';
import { useApi } from '../support/api';
import { sql } from '../support/sql';
import { statementsOf } from '../support/statements';

const api = useApi({ open: { cacheBytes: 0 } });
const SPACE = 'north';
/** They describe the tables, which all spaces share. */
const SHARED = ['migrations', 'shapes'];
const spaceColumn = (table: string) => (table === 'spaces' ? 'name' : 'space');

beforeAll(async () => {
  const { session } = api.space(SPACE);
  await session.put(Doctor, 'a', { name: 'A' });
  await session.put(Appointment, 'v', {
    startsAt: '2025-01-01T00:00:00Z',
    doctor: 'a',
    referrer: { key: 'a', pin: true },
  });
  await session.put(Doctor, 'a', { name: 'B' });
});

test('every key, index and foreign key starts with the space', async () => {
  const rows = await sql<any>(
    api.database.ownerUrl,
    `SELECT kind, relname AS table, attname AS first FROM (
       SELECT 'index', indrelid, indkey[0] FROM pg_index
       UNION ALL SELECT 'from', conrelid, conkey[1] FROM pg_constraint WHERE contype = 'f'
       UNION ALL SELECT 'to', confrelid, confkey[1] FROM pg_constraint WHERE contype = 'f'
       UNION ALL SELECT 'no key', oid, 0 FROM pg_class c
         WHERE relkind = 'r' AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisunique)
     ) keys(kind, relation, position)
     JOIN pg_class c ON c.oid = relation AND relnamespace = 'annals'::regnamespace
     LEFT JOIN pg_attribute ON attrelid = relation AND attnum = position WHERE relname <> ALL($1)`,
    [SHARED],
  );
  expect(rows.filter(({ table, first }) => first !== spaceColumn(table))).toEqual([]);
  expect(new Set(rows.map(({ kind }) => kind))).toEqual(new Set(['index', 'from', 'to']));
});

/** Each scan of a table in a statement's plan, and whether it is held to the one space. */
async function scansOf(text: string, values: unknown[]) {
  const [row] = await sql<any>(api.database.ownerUrl, `EXPLAIN (FORMAT JSON) ${text}`, values);
  const nodes = (node: any): any[] => [node, ...(node.Plans ?? []).flatMap(nodes)];
  return nodes(row['QUERY PLAN'][0].Plan)
    .filter(
      (node) =>
        node['Node Type'].endsWith('Scan') &&
        node['Relation Name'] &&
        !SHARED.includes(node['Relation Name']),
    )
    .map((node) => {
      const table = node['Relation Name'];
      const conditions = [node['Index Cond'], node['Recheck Cond'], node.Filter].join();
      return { table, text, held: conditions.includes(`(${spaceColumn(table)} = '${SPACE}'::text`) };
    });
}

test('the check sees a table that lacks the space', async () => {
  const scans = await scansOf('SELECT FROM annals.commits c, annals.tags WHERE c.space = $1', [SPACE]);
  expect(scans.filter(({ held }) => !held)).toMatchObject([{ table: 'tags' }]);
});

test.each([
  ['a record', '{ appointment(key: "v") { doctor { name } referrer { name } referrerRef { stale } } }'],
  ['a past record', '{ appointment(key: "v", asOf: 2) { doctor { name } } }'],
  [
    'a list',
    '{ appointments(where: { doctor: { name: { eq: "B" } } }) { totalCount nodes { doctor { name } } } }',
  ],
  ['a past list', '{ doctors(asOf: 2) { totalCount nodes { appointments { totalCount nodes { key } } } } }'],
  ['a history', '{ history(id: "Doctor:a") { totalCount nodes { commit { at } changes { field } } } }'],
  ['the log', '{ commits { totalCount nodes { revisions { nodes { version } } } } }'],
  ['an update', 'mutation { updateDoctor(id: "Doctor:a", patch: { phone: "1" }) { record { name } } }'],
  [
    'a deletion',
    'mutation { deleteAppointment(id: "Appointment:v", commit: { dryRun: true }) { __typename } }',
  ],
])('%s names the space on each table that it touches', async (_, query) => {
  const statements = await statementsOf(() => api.space(SPACE).data(query));
  const scans = [];
  for (const { text, values } of statements.filter(({ text }) => text.includes('annals.'))) {
    expect(values).toContain(SPACE);
    scans.push(...(await scansOf(text, values)));
  }
  expect(scans.length).toBeGreaterThan(1);
  expect(scans.filter(({ held }) => !held)).toEqual([]);
});
