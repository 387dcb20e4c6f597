import { readSettings } from '../../src/cli/settings';
import { clinicEntities as entities } from '../../src/clinic/entities';
import { Annals } from '../../src/index';
import { createDatabase } from '../support/database';
import { startServer } from '../support/server-process';
import { scrape } from './probes';

test('the settings are read', () => {
  const { store } = readSettings({
    ANNALS_REPLICA_URLS: 'postgres://a/db, postgres://b/db',
    ANNALS_CACHE_BYTES: '0',
    ANNALS_POOL_SIZE: '3',
    ANNALS_PREPARED_STATEMENTS: '0',
  });
  expect(store).toEqual({
    replicaUrls: ['postgres://a/db', 'postgres://b/db'],
    cacheBytes: 0,
    poolSize: 3,
    preparedStatements: false,
  });
});

test.each([
  ['ANNALS_REPLICA_URLS', 'replicaUrls', 'nowhere'],
  ['ANNALS_REPLICA_URLS', 'replicaUrls', ['nowhere']],
  ['ANNALS_POOL_SIZE', 'poolSize', 0],
  ['ANNALS_CACHE_BYTES', 'cacheBytes', -1],
  ['ANNALS_PREPARED_STATEMENTS', 'preparedStatements', 'maybe'],
])('a bad %s or %s is refused by name', async (variable, option, value) => {
  expect(() => readSettings({ [variable]: String(value) })).toThrow(variable);
  await expect(Annals.open({ entities, databaseUrl: 'unused', [option]: value })).rejects.toThrow(option);
});

test('the start program uses them', async () => {
  const database = await createDatabase();
  const url = database.ownerUrl;
  const server = await startServer({ DATABASE_URL: url, ANNALS_REPLICA_URLS: url, ANNALS_DEMO: '0' });
  try {
    expect((await scrape(server.url))['annals_replica_up{server="replica1"}']).toBe(1);
  } finally {
    await server.stop();
    await database.drop();
  }
});
