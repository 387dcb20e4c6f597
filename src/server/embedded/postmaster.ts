import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Cluster, HOST } from './cluster';
import { EmbeddedDatabaseError } from './embedded-database-error';
import { clusterName, findPostmaster } from './pid-file';
import { choosePort } from './port';
import { complaintIn, type Installation, programPath, runProgram, spawnOptions } from './program';

export type Settings = Readonly<Record<string, string | number>>;

export const POLL_MS = 25;

const DEFAULT_SETTINGS: Settings = {
  fsync: 'on',
  log_checkpoints: 'off',
  // Failed statements and the details of errors quote field values, which must stay out of the log.
  log_min_error_statement: 'panic',
  log_error_verbosity: 'terse',
};

/** Starts PostgreSQL. Resolves once it is ready, or with its complaint if it exits first. */
export async function launchPostmaster(
  cluster: Cluster,
  installation: Installation,
  settings: Settings,
): Promise<string | undefined> {
  const args = Object.entries({
    ...DEFAULT_SETTINGS,
    ...settings,
    cluster_name: await clusterName(cluster),
    listen_addresses: HOST,
    port: await choosePort(cluster),
    unix_socket_directories: '',
  }).flatMap(([name, value]) => ['-c', `${name}=${value}`]);

  // A file rather than a pipe, because the postmaster may outlive this process.
  const log = await open(cluster.logFile, 'a+', 0o600);
  try {
    const start = (await log.stat()).size;
    const child = spawn(programPath(installation, 'postgres'), args, {
      ...spawnOptions(installation, cluster.data),
      stdio: ['ignore', log.fd, log.fd],
    });
    await once(child, 'spawn');
    child.unref();
    // No deadline: recovery after a crash takes as long as it takes.
    while (child.exitCode === null && child.signalCode === null) {
      if ((await findPostmaster(cluster))?.ready) return undefined;
      await sleep(POLL_MS);
    }
    const output = await text(log.createReadStream({ start }));
    return complaintIn(output) ?? `postgres ended with ${child.signalCode ?? child.exitCode!}`;
  } finally {
    await log.close();
  }
}

/** A fast shutdown: sessions are ended and a checkpoint is written, so the next start needs no recovery. */
export async function stopPostmaster(cluster: Cluster, installation: Installation): Promise<void> {
  const postmaster = await findPostmaster(cluster);
  if (!postmaster) return;
  const running = async (): Promise<boolean> => (await findPostmaster(cluster))?.pid === postmaster.pid;
  try {
    await runProgram(installation, 'pg_ctl', ['kill', 'INT', String(postmaster.pid)]);
  } catch (cause) {
    if (!(await running())) return;
    throw new EmbeddedDatabaseError(
      `Cannot stop the embedded database in ${cluster.root}`,
      `Send SIGINT to process ${postmaster.pid}.`,
      { cause },
    );
  }
  while (await running()) await sleep(POLL_MS);
}
