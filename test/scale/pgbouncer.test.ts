import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chmod, mkdtemp, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { clinicMigrations } from '../../migrations/clinic';
import { clinicEntities as entities, Doctor } from '../../src/clinic/entities';
import { Annals, migrate, serve } from '../../src/index';
import { defaultAccount } from '../../src/server/embedded/account';
import { clientOf } from '../support/api';
import { createDatabase } from '../support/database';
import { sql } from '../support/sql';
import { useSockets } from '../sync/sockets';
import { atPort, eventually, freePort } from './probes';

const PGBOUNCER = '/usr/sbin/pgbouncer';

(existsSync(PGBOUNCER) ? describe : describe.skip)(`behind ${PGBOUNCER} in transaction mode`, () => {
  const sockets = useSockets();
  const closers: (() => Promise<unknown>)[] = [];
  let databaseUrl: string;
  let applied: unknown;
  const open = async (options: object) => {
    const annals = await Annals.open({ entities, databaseUrl, ...options });
    closers.push(() => annals.close());
    return annals;
  };

  beforeAll(async () => {
    const database = await createDatabase();
    const folder = await mkdtemp(path.join(os.tmpdir(), 'annals-pgbouncer-'));
    closers.push(
      () => database.drop(),
      () => rm(folder, { recursive: true }),
    );
    await chmod(folder, 0o755);
    const [owner, server, port] = [new URL(database.ownerUrl), new URL(database.serverUrl), await freePort()];
    const users = [owner, server].map(
      ({ username, password }) => `"${username}" "${decodeURIComponent(password)}"\n`,
    );
    await writeFile(path.join(folder, 'users'), users.join(''));
    await writeFile(
      path.join(folder, 'pgbouncer.ini'),
      [
        '[databases]',
        `* = host=${owner.hostname} port=${owner.port || 5432}`,
        '[pgbouncer]',
        'listen_addr = 127.0.0.1',
        `listen_port = ${port}`,
        'unix_socket_dir =',
        'auth_type = scram-sha-256',
        'auth_file = users',
        'pool_mode = transaction',
        'default_pool_size = 2',
        '',
      ].join('\n'),
    );
    const child = spawn(PGBOUNCER, ['pgbouncer.ini'], { ...defaultAccount(), cwd: folder, stdio: 'ignore' });
    const exited = once(child, 'exit');
    closers.push(() => (child.kill('SIGKILL'), exited));
    databaseUrl = atPort(server.href, port);
    await eventually(() => sql(databaseUrl, 'SELECT'));
    applied = await migrate({
      entities,
      databaseUrl: atPort(owner.href, port),
      migrations: clinicMigrations,
      serverRole: server.username,
    });
  });
  afterAll(async () => {
    for (const close of closers.reverse()) await close();
  });

  test('migrations, writes, reads and subscriptions work without prepared statements', async () => {
    expect(applied).not.toHaveLength(0);
    const [one, two] = [await open({ preparedStatements: false }), await open({ preparedStatements: false })];
    const server = await serve(one, { port: 0 });
    closers.push(() => server.stop());
    const { data } = clientOf(server.url);
    const events = sockets.connect(server.url).open('subscription { commits(since: 0) { number } }');

    await Promise.all(
      Array.from({ length: 20 }, async (_, index) => {
        await (index % 2 ? one : two).session().put(Doctor, `d${index}`, { name: `n${index}` });
        expect(await data(`{ doctor(key: "d${index}") { name } }`)).toEqual({
          doctor: { name: `n${index}` },
        });
      }),
    );
    expect(await data('{ doctors(asOf: 7) { totalCount } }')).toEqual({ doctors: { totalCount: 7 } });
    for (let number = 1; number <= 21; number++) {
      if (number === 21) await two.session().put(Doctor, 'late', { name: 'late' });
      expect((await events.next()).value.data).toEqual({ commits: { number } });
    }
  });

  test('with prepared statements, the error gives the remedy', async () => {
    const annals = await open({});
    const reads = await Promise.allSettled(
      Array.from({ length: 20 }, (_, index) => annals.session({ space: `s${index}` }).list(Doctor)),
    );
    const messages = reads.flatMap((read) => (read.status === 'rejected' ? [read.reason.message] : []));
    expect([...new Set(messages)]).toEqual([expect.stringContaining('Set ANNALS_PREPARED_STATEMENTS=0')]);
  });
});
