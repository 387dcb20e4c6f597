import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { claimDataDirectory } from './account';
import { type Cluster, clusterAt, DATABASE, HOST, ROLES } from './cluster';
import { EmbeddedDatabaseError, hasCode, messageOf } from './embedded-database-error';
import { createPasswords, type Passwords } from './passwords';
import { type Installation, runProgram } from './program';

const DRAFT = '.postgres-draft-';

/**
 * Builds the cluster under a name of its own and renames it into place. So a cluster is whole or absent,
 * however the build ends and however many processes attempt it at once.
 */
export async function createCluster(cluster: Cluster, installation: Installation): Promise<void> {
  const parent = path.dirname(cluster.root);
  await mkdir(parent, { recursive: true, mode: 0o700 });
  const draft = clusterAt(await mkdtemp(path.join(parent, DRAFT)));
  try {
    await build(draft, installation);
    await syncDirectory(draft.root);
    await rename(draft.root, cluster.root);
  } catch (cause) {
    await discard(draft.root);
    if (existsSync(cluster.data)) return;
    throw new EmbeddedDatabaseError(
      `Cannot create the embedded database in ${cluster.root}: ${messageOf(cause)}`,
      'Set ANNALS_DATA_DIR to an empty directory on a local disk, or set DATABASE_URL.',
      { cause },
    );
  }
  await syncDirectory(parent);
}

/** Once the cluster exists no draft can become it, so this is safe even while one is being built. */
export async function discardDrafts(cluster: Cluster): Promise<void> {
  const parent = path.dirname(cluster.root);
  for (const name of await readdir(parent)) {
    if (name.startsWith(DRAFT)) await discard(path.join(parent, name));
  }
}

async function discard(draft: string): Promise<void> {
  await rm(draft, { recursive: true, force: true }).catch((error: unknown) => {
    // An orphaned initdb is still writing there. A later start removes the rest.
    if (!hasCode(error, 'ENOTEMPTY', 'EBUSY')) throw error;
  });
}

async function build(draft: Cluster, installation: Installation): Promise<void> {
  const { data } = draft;
  await mkdir(data, 0o700);
  await claimDataDirectory(data);
  const passwords = await createPasswords(draft);
  await runProgram(
    installation,
    'initdb',
    [
      `--username=${ROLES.superuser}`,
      '--auth=reject',
      '--encoding=UTF8',
      // The built-in provider knows Unicode's cases, and needs no locale from the operating system.
      '--locale=C',
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
    ],
    { data },
  );
  await runProgram(installation, 'postgres', ['--single', '-c', 'exit_on_error=on', 'postgres'], {
    data,
    input: setupScript(passwords),
  });
  await writeFile(path.join(data, 'pg_hba.conf'), `host all all ${HOST}/32 scram-sha-256\n`, { flush: true });
}

/** Single-user mode takes one statement a line. */
function setupScript(passwords: Passwords): string {
  return `ALTER ROLE ${ROLES.superuser} PASSWORD '${passwords.superuser}'
    CREATE ROLE ${ROLES.owner} LOGIN PASSWORD '${passwords.owner}'
    CREATE ROLE ${ROLES.server} LOGIN PASSWORD '${passwords.server}'
    CREATE DATABASE ${DATABASE} OWNER ${ROLES.owner}
    REVOKE ALL ON DATABASE ${DATABASE}, postgres, template1 FROM PUBLIC
    GRANT CONNECT ON DATABASE ${DATABASE} TO ${ROLES.server}\n`;
}

async function syncDirectory(directory: string): Promise<void> {
  // Windows cannot flush a directory.
  if (process.platform === 'win32') return;
  const handle = await open(directory);
  await handle.sync().finally(() => handle.close());
}
