// `npm start`: serves the bundled clinic.
import { clinicMigrations } from '../../migrations/clinic';
import { DEMO_QUERY, loadDemo } from '../clinic/demo';
import { clinicEntities as entities } from '../clinic/entities';
import { clinicExamples } from '../clinic/examples';
import { Annals } from '../index';
import { migrateDatabase } from './migrate-database';
import { openDatabase } from './open-database';
import { run } from './run';
import { runServer } from './run-server';
import { readSettings } from './settings';

void run(async () => {
  const settings = readSettings(process.env);
  await runServer(settings, async (defer) => {
    const database = await openDatabase(settings);
    defer(() => database.stop());
    await migrateDatabase(database, { entities, migrations: clinicMigrations });
    const annals = await Annals.open({
      entities,
      databaseUrl: database.serverUrl,
      limits: settings.limits,
      ...settings.store,
    });
    defer(() => annals.close());
    if (!settings.demo) return { annals };
    await loadDemo(annals);
    return { annals, examples: clinicExamples, query: DEMO_QUERY };
  });
});
