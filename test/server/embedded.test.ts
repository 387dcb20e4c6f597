import { existsSync } from 'node:fs';
import { appendFile, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { EmbeddedSandbox, end, urlsOf } from '../support/embedded-sandbox';
import { sql } from '../support/sql';

describe('a new cluster', () => {
  const sandbox = new EmbeddedSandbox();
  let database: Awaited<ReturnType<typeof sandbox.open>>;
  beforeAll(async () => {
    database = await sandbox.open();
  });
  afterAll(() => sandbox.remove());

  test('is durable, UTF-8, and listens on loopback only', async () => {
    const rows = await sql<{ name: string; setting: string }>(database.superuserUrl, 'TABLE pg_settings');
    expect(Object.fromEntries(rows.map((row) => [row.name, row.setting]))).toMatchObject({
      fsync: 'on',
      synchronous_commit: 'on',
      server_encoding: 'UTF8',
      listen_addresses: '127.0.0.1',
      unix_socket_directories: '',
    });
  });

  test('lower-cases beyond ASCII', async () => {
    expect(await sql(database.serverUrl, "SELECT lower('ÉÖЖΔ')")).toEqual([{ lower: 'éöжδ' }]);
  });

  test('demands a SCRAM password, kept in a private file', async () => {
    expect(await sql(database.superuserUrl, 'SELECT auth_method FROM pg_hba_file_rules')).toEqual([
      { auth_method: 'scram-sha-256' },
    ]);
    const wrong = Object.assign(new URL(database.ownerUrl), { password: 'wrong' });
    await expect(sql(wrong.href, 'SELECT')).rejects.toThrow('password authentication failed');
    expect((await stat(sandbox.file('passwords.json'))).mode & 0o777).toBe(0o600);
  });

  test('has an owner that is no superuser, and a server role that may only connect', async () => {
    expect(await sql(database.ownerUrl, 'SHOW is_superuser')).toEqual([{ is_superuser: 'off' }]);
    await sql(database.ownerUrl, 'CREATE TABLE note (body text)');
    for (const statement of [
      'TABLE note',
      'CREATE TABLE t ()',
      'CREATE TEMP TABLE t ()',
      'CREATE SCHEMA s',
    ]) {
      await expect(sql(database.serverUrl, statement)).rejects.toThrow('permission denied');
    }
  });
});

describe('opening and stopping', () => {
  let sandbox: EmbeddedSandbox;
  beforeEach(() => {
    sandbox = new EmbeddedSandbox();
  });
  afterEach(() => sandbox.remove());

  test('data and passwords outlive a stop', async () => {
    const first = await sandbox.open();
    await sql(first.ownerUrl, "CREATE TABLE note AS SELECT 'kept' AS body");
    await first.stop();
    expect(existsSync(sandbox.pidFile)).toBe(false);

    const second = await sandbox.open();
    expect(await sql(second.ownerUrl, 'TABLE note')).toEqual([{ body: 'kept' }]);
    expect(new URL(second.ownerUrl).password).toBe(new URL(first.ownerUrl).password);
  });

  test('the last process out stops the cluster, and Ctrl-C does not reach it', async () => {
    const holder = sandbox.spawnHolder();
    const { ownerUrl } = await urlsOf(holder);
    const pid = sandbox.postmasterPid();
    await (await sandbox.open()).stop();
    const last = await sandbox.open();
    expect(last.ownerUrl).toBe(ownerUrl);

    expect(await end(holder, 'SIGINT')).toBe(0);
    expect(await sql(ownerUrl, 'SELECT 1 AS up')).toEqual([{ up: 1 }]);
    expect(sandbox.postmasterPid()).toBe(pid);

    await last.stop();
    expect(existsSync(sandbox.pidFile)).toBe(false);
  });

  test('simultaneous first starts share one cluster', async () => {
    const databases = await Promise.all([sandbox.open(), sandbox.open(), sandbox.open()]);
    expect(new Set(databases.map((database) => database.ownerUrl)).size).toBe(1);
    await Promise.all(databases.map((database) => database.stop()));
    expect(existsSync(sandbox.pidFile)).toBe(false);
    expect(await readdir(sandbox.dataDir)).toEqual(['postgres']);
  });

  test('a data directory that cannot be made is named, in one line', async () => {
    await writeFile(sandbox.dataDir, '');
    await expect(sandbox.open()).rejects.toThrow(/^Cannot open .*\.annals.*Set ANNALS_DATA_DIR.*$/);
  });

  test('a damaged cluster gives the cause, in one line', async () => {
    await (await sandbox.open()).stop();
    const passwords = await readFile(sandbox.file('passwords.json'));
    await writeFile(sandbox.file('passwords.json'), passwords.subarray(0, 40));
    await expect(sandbox.open()).rejects.toThrow(
      /^Cannot read .*passwords\.json: it is not JSON\. .*backup\.$/,
    );

    await writeFile(sandbox.file('passwords.json'), passwords);
    await appendFile(path.join(sandbox.file('data'), 'postgresql.conf'), 'nonsense = 1\n');
    await expect(sandbox.open()).rejects.toThrow(
      /^.* did not start: .*contains errors\. See .*postgres\.log.*$/,
    );
  });
});
