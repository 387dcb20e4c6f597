import { Annals } from '../library/annals';
import { SetupError } from '../model/errors';
import { loadProject, type ProjectSource } from './load-project';
import { migrateDatabase } from './migrate-database';
import { openDatabase, type OpenDatabase } from './open-database';
import { note } from './output';
import type { OpenOptions } from './project';
import type { Defer } from './run';
import type { Settings } from './settings';

/** Only the embedded database is migrated unasked. Any other must already match the model. */
export async function openProject(
  settings: Settings,
  modelPath: string,
  defer: Defer,
  { limits: defaultLimits, asOwner }: OpenOptions = {},
): Promise<ProjectSource & { readonly annals: Annals }> {
  const source = loadProject(modelPath);
  const database = await openDatabase(settings);
  defer(() => database.stop());
  if (database.embedded) await catchUp(database, source);

  const set = Object.entries<number | undefined>(settings.limits).filter(([, value]) => value !== undefined);
  const limits = { ...defaultLimits, ...Object.fromEntries(set) };
  const annals = await Annals.open({
    entities: source.entities,
    databaseUrl: asOwner ? database.ownerUrl : database.serverUrl,
    limits,
    ...settings.store,
  });
  defer(() => annals.close());
  return { ...source, annals };
}

/** Runs the project's migrations, or derives the change where the model is ahead of them. */
async function catchUp(database: OpenDatabase, { entities, migrations }: ProjectSource): Promise<void> {
  try {
    await migrateDatabase(database, { entities, migrations });
  } catch (error) {
    if (!migrations || !(error instanceof SetupError)) throw error;
    await migrateDatabase(database, { entities });
    note('The model is ahead of its migrations. Run "annals migration generate" before you deploy.');
  }
}
