import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Annals, migrate, type Session } from '../../../dist/src';
import { query, type Cluster, type Database } from './cluster';
import type { Commits } from './draw';
import { loadClinic, loadDeepRecords } from './load';
import { entities } from './model';
import { PEER_TABLES_SQL } from './peer-tables';

export interface Dataset extends Database {
  readonly scale: number;
  /** From the commit by which every appointment exists, so that no past read is of nothing, to the last. */
  readonly commits: Commits;
}

const DDL_SQL = `
SELECT indexdef AS ddl FROM pg_indexes WHERE schemaname = 'annals'
UNION ALL SELECT concat_ws(' ', table_name, column_name, ordinal_position, udt_name, is_nullable, column_default)
  FROM information_schema.columns WHERE table_schema = 'annals'
UNION ALL SELECT concat(relname, reloptions, relacl) FROM pg_class WHERE relnamespace = 'annals'::regnamespace
UNION ALL SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'annals'::regnamespace
UNION ALL SELECT prosrc FROM pg_proc WHERE pronamespace = 'annals'::regnamespace
UNION ALL SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal
ORDER BY 1`;

/** Fills PostgreSQL's buffers for all servers alike, so that none pays for going first. */
const PREWARM_SQL = `
CREATE EXTENSION pg_prewarm;
SELECT pg_prewarm(oid) FROM pg_class
WHERE relkind IN ('r', 'i') AND relnamespace::regnamespace::text IN ('annals', 'plain', 'history')`;

export async function emptyDatabase(cluster: Cluster, name: string): Promise<Database> {
  const database = await cluster.create(name);
  await migrate({
    entities,
    databaseUrl: database.ownerUrl,
    serverRole: new URL(database.serverUrl).username,
  });
  return database;
}

/** A fresh copy of the clinic, with the peers' tables. */
export async function clinic(cluster: Cluster, scale: number, name = 'run'): Promise<Dataset> {
  return copy(cluster, await clinicTemplate(cluster, scale), name, scale);
}

/** A fresh copy of a tenth of the clinic, with the deep records added. */
export async function deepClinic(cluster: Cluster, scale: number): Promise<Dataset> {
  const base = await clinicTemplate(cluster, scale / 10);
  const name = await template(cluster, 'deep', scale, async () => {
    const database = await cluster.create('loading', base);
    await withSession(database, (session) => loadDeepRecords(session, scale));
    return database;
  });
  return copy(cluster, name, 'run_deep', scale / 10);
}

export async function withSession<T>(database: Database, work: (session: Session) => Promise<T>): Promise<T> {
  const annals = await Annals.open({ entities, databaseUrl: database.serverUrl });
  try {
    return await work(annals.session());
  } finally {
    await annals.close();
  }
}

function clinicTemplate(cluster: Cluster, scale: number): Promise<string> {
  return template(cluster, 'clinic', scale, async () => {
    const database = await emptyDatabase(cluster, 'loading');
    await withSession(database, (session) => loadClinic(session, scale));
    await query(database.ownerUrl, PEER_TABLES_SQL);
    return database;
  });
}

/** A template gets its name only once it is whole, so an interrupted load is never reused. */
async function template(
  cluster: Cluster,
  kind: string,
  scale: number,
  load: () => Promise<Database>,
): Promise<string> {
  const prefix = `${kind}_${Math.round(scale * 100_000)}_`;
  const name = prefix + (await fingerprint(cluster));
  const existing = (await cluster.names()).filter((each) => each.startsWith(prefix));
  if (existing.includes(name)) return name;

  console.error(`Loading ${name}, which later runs reuse...`);
  const database = await load();
  await query(database.superuserUrl, 'VACUUM ANALYZE');
  await cluster.rename(database.name, name);
  for (const outdated of existing) await cluster.drop(outdated);
  return name;
}

/** Changes with Annals' DDL, and with the code that makes the data. */
async function fingerprint(cluster: Cluster): Promise<string> {
  const { ownerUrl } = await emptyDatabase(cluster, 'fingerprint');
  const hash = createHash('sha256').update(JSON.stringify(await query(ownerUrl, DDL_SQL)));
  for (const file of ['./draw', './load', './peer-tables']) hash.update(readFileSync(require.resolve(file)));
  return hash.digest('hex').slice(0, 12);
}

async function copy(cluster: Cluster, source: string, name: string, scale: number): Promise<Dataset> {
  const database = await cluster.create(name, source);
  await query(database.superuserUrl, PREWARM_SQL);
  const [row] = await query<{ commits: Commits }>(
    database.ownerUrl,
    `SELECT ARRAY[max(first), max(last)]::int[] AS commits
     FROM (SELECT min(commit_number) AS first, max(commit_number) AS last FROM history.appointment GROUP BY key) AS lives`,
  );
  return { ...database, scale, commits: row!.commits };
}
