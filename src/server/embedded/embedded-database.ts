import { existsSync } from 'node:fs';
import path from 'node:path';
import { claimDataDirectory, defaultAccount } from './account';
import { type Cluster, clusterAt, DATABASE, HOST, type Role, ROLES } from './cluster';
import { createCluster, discardDrafts } from './create-cluster';
import { EmbeddedDatabaseError, messageOf } from './embedded-database-error';
import { findBinaryPackage, prepareInstallation } from './installation';
import { readPasswords } from './passwords';
import type { Settings } from './postmaster';
import { Supervisor } from './supervisor';

export interface EmbeddedDatabaseOptions {
  /** Created if needed. The database lives in its `postgres` subdirectory. */
  readonly dataDir: string;
  /** PostgreSQL settings, such as `max_connections`. They have no effect on a cluster that is running already. */
  readonly settings?: Settings;
}

/** Each URL names the database `annals`. */
export interface EmbeddedDatabase {
  /** The role that owns the database, for migrations. */
  readonly ownerUrl: string;
  /** A role that may only connect, until migrations grant it more. */
  readonly serverUrl: string;
  readonly superuserUrl: string;
  /** Stops PostgreSQL, unless another caller in any process still has it open. Close connections first. */
  stop(): Promise<void>;
}

/** Opens the PostgreSQL cluster in `dataDir`: creates it, starts it or joins it, and restarts it if it dies. */
export async function startEmbeddedDatabase(options: EmbeddedDatabaseOptions): Promise<EmbeddedDatabase> {
  const cluster = clusterAt(path.resolve(options.dataDir, 'postgres'));
  try {
    return await open(cluster, options.settings ?? {});
  } catch (cause) {
    if (cause instanceof EmbeddedDatabaseError) throw cause;
    throw new EmbeddedDatabaseError(
      `Cannot open the embedded database in ${cluster.root}: ${messageOf(cause)}`,
      'Set ANNALS_DATA_DIR to a directory that this user can write, or set DATABASE_URL.',
      { cause },
    );
  }
}

async function open(cluster: Cluster, settings: Settings): Promise<EmbeddedDatabase> {
  const binaries = await findBinaryPackage();
  const exists = existsSync(cluster.root);
  const account = exists ? await claimDataDirectory(cluster.data) : defaultAccount();
  const installation = await prepareInstallation(binaries, account);
  if (!exists) await createCluster(cluster, installation);
  await discardDrafts(cluster);

  const passwords = await readPasswords(cluster);
  const supervisor = new Supervisor(cluster, installation, passwords.superuser, settings);
  const port = await supervisor.start();
  const url = (role: Role): string =>
    `postgres://${ROLES[role]}:${encodeURIComponent(passwords[role])}@${HOST}:${port}/${DATABASE}`;
  let stopped: Promise<void> | undefined;
  return {
    ownerUrl: url('owner'),
    serverUrl: url('server'),
    superuserUrl: url('superuser'),
    stop: () => (stopped ??= supervisor.stop()),
  };
}
