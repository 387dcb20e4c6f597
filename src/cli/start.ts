// `npm start`: serves the bundled clinic.
import { clinicMigrations } from '../../migrations/clinic';
import { DEMO_QUERY, loadDemo } from '../clinic/demo';
import { clinicEntities as entities } from '../clinic/entities';
import { clinicExamples } from '../clinic/examples';
import { Annals, serve } from '../index';
import { createLogger } from '../server/logger';
import { migrateDatabase } from './migrate-database';
import { openDatabase } from './open-database';
import { logCrashes, run, stopSignal } from './run';
import { readSettings } from './settings';

void run(async (defer) => {
  const stopped = stopSignal();
  const settings = readSettings(process.env);
  const logger = createLogger(settings.logLevel);
  logCrashes(logger);
  const database = await openDatabase(settings);
  defer(() => database.stop());

  await migrateDatabase(database, { entities, migrations: clinicMigrations });
  const annals = await Annals.open({ entities, databaseUrl: database.serverUrl, limits: settings.limits });
  defer(() => annals.close());
  if (settings.demo) await loadDemo(annals);

  const examples = settings.demo ? clinicExamples : undefined;
  const server = await serve(annals, { ...settings.server, examples, logger });
  defer(() => server.stop());
  const body = JSON.stringify({ query: settings.demo ? DEMO_QUERY : '{ commit { number at } }' });
  console.log(
    `Annals is ready at ${server.url}\n\nOpen that in a browser, or try:\n  curl ${server.url} -H 'content-type: application/json' -d '${body}'\n`,
  );
  await stopped;
});
