import { migrate, type MigrateOptions } from '../library/migrate';
import { SetupError } from '../model/errors';
import type { OpenDatabase } from './open-database';

const INSUFFICIENT_PRIVILEGE = '42501';

/** Migrates as the owner, and names the setting to change where that role lacks the right. */
export async function migrateDatabase(
  { ownerUrl, serverRole }: OpenDatabase,
  model: Pick<MigrateOptions, 'entities' | 'migrations'>,
): Promise<string[]> {
  try {
    return await migrate({ ...model, databaseUrl: ownerUrl, serverRole });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== INSUFFICIENT_PRIVILEGE) throw error;
    throw new SetupError(
      `Cannot migrate: ${message}. Set ANNALS_OWNER_URL to the URL of a role that owns the database.`,
      { cause: error },
    );
  }
}
