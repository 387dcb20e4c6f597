import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { appendFile, chmod, cp, mkdtemp, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { claimDataDirectory } from '../../src/server/embedded/account';
import { startEmbeddedDatabase } from '../../src/server/embedded/embedded-database';
import { findBinaryPackage, prepareInstallation } from '../../src/server/embedded/installation';
import { programPath, spawnOptions } from '../../src/server/embedded/program';
import { sql } from '../support/sql';
import { atPort, eventually, freePort } from './probes';

/** A primary of its own, and a streaming replica that began as a copy of it. */
export async function startReplicated() {
  const dataDir = await mkdtemp(path.join(os.tmpdir(), 'annals-replica-'));
  const [original, copy] = [path.join(dataDir, 'postgres/data'), path.join(dataDir, 'replica')];
  const startPrimary = () => startEmbeddedDatabase({ dataDir, settings: { fsync: 'off' } });
  await (await startPrimary()).stop();
  await appendFile(path.join(original, 'pg_hba.conf'), 'host replication all 127.0.0.1/32 scram-sha-256\n');
  await cp(original, copy, { recursive: true });
  await chmod(copy, 0o700);
  await writeFile(path.join(copy, 'standby.signal'), '');
  const primary = await startPrimary();

  const installation = await prepareInstallation(await findBinaryPackage(), await claimDataDirectory(copy));
  const port = await freePort();
  const settings = {
    port,
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
    fsync: 'off',
    primary_conninfo: primary.superuserUrl,
  };
  const args = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  const onReplica = (statement: string, values?: unknown[]) =>
    sql<any>(atPort(primary.superuserUrl, port), statement, values);
  let child: ChildProcess | undefined;

  const replica = {
    url: atPort(primary.serverUrl, port),
    async start() {
      child ??= spawn(programPath(installation, 'postgres'), args, {
        ...spawnOptions(installation, copy),
        stdio: 'ignore',
      });
      await eventually(() => onReplica('SELECT pg_wal_replay_resume()'));
    },
    /** PostgreSQL's immediate stop: its processes die where they stand, and the next start must recover. */
    async kill() {
      if (child?.kill('SIGQUIT')) await once(child, 'exit');
      child = undefined;
    },
    async pause() {
      await onReplica('SELECT pg_wal_replay_pause()');
      await eventually(async () =>
        expect(await onReplica('SELECT pg_get_wal_replay_pause_state() AS state')).toEqual([
          { state: 'paused' },
        ]),
      );
    },
  };
  return {
    primary,
    replica,
    async stop() {
      await replica.kill();
      await primary.stop();
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}
