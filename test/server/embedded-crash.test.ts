import { spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { chown, readdir, readFile, stat, utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { EmbeddedSandbox, end, until, urlsOf } from '../support/embedded-sandbox';
import { sql } from '../support/sql';

let sandbox: EmbeddedSandbox;
beforeEach(() => {
  sandbox = new EmbeddedSandbox();
});
afterEach(() => sandbox.remove());

/** Writes a row from another process and kills that process. Gives the pid of the orphaned postmaster. */
async function writeThenDie(): Promise<number> {
  const holder = sandbox.spawnHolder();
  await sql((await urlsOf(holder)).ownerUrl, "CREATE TABLE note AS SELECT 'kept' AS body");
  await end(holder, 'SIGKILL');
  return sandbox.postmasterPid();
}

async function notes(): Promise<unknown[]> {
  return sql((await sandbox.open()).ownerUrl, 'TABLE note');
}

test('a first start that is killed during initdb does not block the next', async () => {
  const holder = sandbox.spawnHolder();
  await until(
    () =>
      existsSync(sandbox.dataDir) &&
      readdirSync(sandbox.dataDir).some((name) =>
        existsSync(path.join(sandbox.dataDir, name, 'data/global/pg_control')),
      ),
  );
  await end(holder, 'SIGKILL');

  expect(await sql((await sandbox.open()).ownerUrl, 'SELECT 1 AS up')).toEqual([{ up: 1 }]);
  await sandbox.open();
  expect(await readdir(sandbox.dataDir)).toEqual(['postgres']);
});

test('an orphaned postmaster is adopted, and then stopped cleanly', async () => {
  const orphan = await writeThenDie();
  const database = await sandbox.open();
  expect(sandbox.postmasterPid()).toBe(orphan);
  expect(await sql(database.ownerUrl, 'TABLE note')).toEqual([{ body: 'kept' }]);

  await database.stop();
  expect(existsSync(sandbox.pidFile)).toBe(false);
});

test('data survives a kill of both processes', async () => {
  process.kill(await writeThenDie(), 'SIGKILL');
  expect(await notes()).toEqual([{ body: 'kept' }]);
});

test('a process that has inherited the dead pid is neither trusted nor signalled', async () => {
  process.kill(await writeThenDie(), 'SIGKILL');
  const { uid, gid } = await stat(sandbox.pidFile);
  const account = process.geteuid?.() === 0 ? { uid, gid } : {};
  const bystander = spawn('sleep', ['600'], { ...account, cwd: '/', detached: true, stdio: 'ignore' });
  try {
    const stale = await readFile(sandbox.pidFile, 'utf8');
    await writeFile(sandbox.pidFile, stale.replace(/^\d+/, String(bystander.pid)));

    const database = await sandbox.open();
    expect(await sql(database.ownerUrl, 'TABLE note')).toEqual([{ body: 'kept' }]);
    await database.stop();
    expect(bystander).toMatchObject({ exitCode: null, signalCode: null });
  } finally {
    await end(bystander, 'SIGKILL');
  }
});

test('a pid file that a power cut left empty does not block the start', async () => {
  const database = await sandbox.open();
  await sql(database.ownerUrl, "CREATE TABLE note AS SELECT 'kept' AS body");
  const { uid, gid } = await stat(sandbox.pidFile);
  await database.stop();
  await writeFile(sandbox.pidFile, '');
  await chown(sandbox.pidFile, uid, gid);
  await utimes(sandbox.pidFile, 0, 0);
  expect(await notes()).toEqual([{ body: 'kept' }]);
});

test('PostgreSQL comes back at the same URL when it dies under a live process', async () => {
  const database = await sandbox.open();
  await sql(database.ownerUrl, "CREATE TABLE note AS SELECT 'kept' AS body");
  const killed = sandbox.postmasterPid();
  process.kill(killed, 'SIGKILL');

  await until(() => sql(database.ownerUrl, 'SELECT').then(Boolean, () => false));
  expect(sandbox.postmasterPid()).not.toBe(killed);
  expect(await sql(database.ownerUrl, 'TABLE note')).toEqual([{ body: 'kept' }]);
  await database.stop();
  expect(existsSync(sandbox.pidFile)).toBe(false);
});
