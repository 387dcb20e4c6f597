import { createHash, randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { ROLES } from '../../src/server/embedded/cluster';
import { startEmbeddedDatabase } from '../../src/server/embedded/embedded-database';
import { sql } from './sql';

/** The PostgreSQL server of one Jest run. */
export interface TestCluster {
  ownerUrl: string;
  serverUrl: string;
  superuserUrl: string;
  /** Begins the name of each database of this run, since other runs may share the server. */
  prefix: string;
  stop(): Promise<void>;
}

export function openTestCluster(): Promise<TestCluster> {
  const prefix = `annals_test_${randomBytes(4).toString('hex')}_`;
  const url = process.env.TEST_DATABASE_URL;
  return url ? borrowServer(url, prefix) : startThrowaway(prefix);
}

async function startThrowaway(prefix: string): Promise<TestCluster> {
  const dataDir = await mkdtemp(path.join(os.tmpdir(), 'annals-test-'));
  const remove = () => rm(dataDir, { recursive: true, force: true });
  try {
    // Tests that crash PostgreSQL start a cluster of their own, so this one need not wait for the disk.
    const database = await startEmbeddedDatabase({
      dataDir,
      settings: { max_connections: 300, fsync: 'off' },
    });
    return { ...database, prefix, stop: () => database.stop().finally(remove) };
  } catch (error) {
    await remove();
    throw error;
  }
}

async function borrowServer(superuserUrl: string, prefix: string): Promise<TestCluster> {
  return {
    ownerUrl: await ensureRole(superuserUrl, ROLES.owner),
    serverUrl: await ensureRole(superuserUrl, ROLES.server),
    superuserUrl,
    prefix,
    async stop() {
      const left = await sql<{ datname: string }>(
        superuserUrl,
        'SELECT datname FROM pg_database WHERE starts_with(datname, $1)',
        [prefix],
      );
      for (const { datname } of left) await sql(superuserUrl, `DROP DATABASE ${datname} WITH (FORCE)`);
    },
  };
}

/** A role that exists keeps its password, as something else may depend on it. */
async function ensureRole(superuserUrl: string, role: string): Promise<string> {
  const url = new URL(superuserUrl);
  // Derived, so that every run against this server arrives at the same one.
  url.password = createHash('sha256').update(`${role}:${url.password}`).digest('hex');
  url.username = role;
  await sql(
    superuserUrl,
    `DO $$ BEGIN
       CREATE ROLE ${role} LOGIN PASSWORD '${url.password}';
     EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL;
     END $$`,
  );
  await sql(url.href, 'SELECT').catch((error: { code?: string }) => {
    if (error.code !== '28P01') return;
    throw new Error(
      `The role ${role} exists with another password. Drop it, or point TEST_DATABASE_URL at a server kept for tests.`,
    );
  });
  return url.href;
}
