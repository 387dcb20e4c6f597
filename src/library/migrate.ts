import { Model } from '../model/model';
import type { EntityClass } from '../model/versioned-record';
import { runMigrations, type MigrationClass } from '../store/schema/run-migrations';

export interface MigrateOptions {
  readonly entities: readonly EntityClass[];
  /** The URL of the role that owns the tables. */
  readonly databaseUrl: string;
  /** The model's TypeORM migrations. Without them, one is derived from the entities. */
  readonly migrations?: readonly MigrationClass[];
  /** The role that servers connect as, if it is not the owner. It gets no right to change history. */
  readonly serverRole?: string;
}

/** Runs the engine's and the model's pending migrations under a lock, and returns their names. */
export async function migrate({
  entities,
  databaseUrl,
  migrations,
  serverRole,
}: MigrateOptions): Promise<string[]> {
  return runMigrations({ ownerUrl: databaseUrl, model: new Model(entities), migrations, serverRole });
}
