import { engineMigrations } from '../../migrations/engine';
import { clinicEntities as entities } from '../../src/clinic/entities';
import { Annals, migrate } from '../../src/index';
import { poolOf } from '../../src/store/connect';
import { useApi } from '../support/api';
import { until } from '../support/embedded-sandbox';
import { sql } from '../support/sql';

describe('a database that a later release has migrated', () => {
  const api = useApi();

  test('is refused at open and at migrate', async () => {
    const { ownerUrl, serverUrl } = api.database;
    await sql(
      ownerUrl,
      `INSERT INTO annals.migrations (timestamp, name) VALUES (1, 'AnnalsEngine1900000000000')`,
    );
    const refusal = /newer than this code.*AnnalsEngine1900000000000.*Upgrade Annals/;
    await expect(Annals.open({ entities, databaseUrl: serverUrl })).rejects.toThrow(refusal);
    await expect(migrate({ entities, databaseUrl: ownerUrl })).rejects.toThrow(refusal);
  });

  test('can be told by the names of engine migrations', () => {
    for (const { name } of engineMigrations) expect(name).toMatch(/^AnnalsEngine/);
  });
});

describe('a database that turns connections away', () => {
  const api = useApi();

  test.each([
    ['REVOKE CONNECT ON DATABASE $db FROM $role', 'GRANT CONNECT ON DATABASE $db TO $role'],
    ['ALTER DATABASE $db ALLOW_CONNECTIONS false', 'ALTER DATABASE $db ALLOW_CONNECTIONS true'],
  ])('after %s is UNAVAILABLE, and then serves again', async (close, open) => {
    const { pathname, username } = new URL(api.database.serverUrl);
    const elsewhere = new URL('postgres', api.database.superuserUrl).href;
    const admin = (text: string) =>
      sql(elsewhere, text.replace('$db', pathname.slice(1)).replace('$role', username));
    const { session } = api.space();
    await admin(close);
    await admin(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '$db'`);
    await until(() => poolOf(api.annals.dataSource).totalCount === 0);
    const failure = await session.commitAt().catch((error) => error);
    await admin(open);
    expect(failure).toMatchObject({ code: 'UNAVAILABLE' });
    expect(await session.commitAt()).toBeNull();
  });
});

describe('durability', () => {
  const api = useApi();

  test.each([
    ['off', 'on'],
    ['remote_apply', 'remote_apply'],
  ])('with synchronous_commit=%s, commits, tags and spaces are written with %s', async (given, wanted) => {
    const { superuserUrl, serverUrl } = api.database;
    const triggers = ['commits', 'tags', 'spaces'].map(
      (table) =>
        `DROP TRIGGER IF EXISTS note ON annals.${table};
         CREATE CONSTRAINT TRIGGER note AFTER INSERT ON annals.${table} DEFERRABLE INITIALLY DEFERRED
         FOR EACH ROW EXECUTE FUNCTION public.note()`,
    );
    await sql(
      superuserUrl,
      `ALTER DATABASE ${new URL(serverUrl).pathname.slice(1)} SET synchronous_commit = ${given};
       DROP TABLE IF EXISTS public.seen; CREATE TABLE public.seen (name text, setting text);
       CREATE OR REPLACE FUNCTION public.note() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$ BEGIN
         INSERT INTO public.seen VALUES (TG_TABLE_NAME, current_setting('synchronous_commit')); RETURN NULL; END $$;
       ${triggers.join(';')}`,
    );
    const annals = await Annals.open({ entities, databaseUrl: serverUrl });
    try {
      const session = annals.session({ space: given });
      await session.createSpace(given);
      await session.put(
        entities.find(({ name }) => name === 'Doctor')!,
        'a',
        { name: 'A' },
      );
      await session.createTag('first');
    } finally {
      await annals.close();
    }
    expect(await sql(superuserUrl, 'SELECT DISTINCT * FROM public.seen ORDER BY name')).toEqual(
      ['commits', 'spaces', 'tags'].map((name) => ({ name, setting: wanted })),
    );
  });
});
