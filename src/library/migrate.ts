import { SetupError } from '../model/errors';
import { upperFirst } from '../model/naming';
import { Model } from '../model/model';
import type { EntityClass } from '../model/versioned-record';
import { migrationSource } from '../store/schema/migration-source';
import { inOrder, shapeAfter, type MigrationClass } from '../store/schema/model-migrations';
import { planMigration, refuseRenamedTables } from '../store/schema/plan-migration';
import { runMigrations } from '../store/schema/run-migrations';
import { shapeOf } from '../store/schema/shape';

export interface MigrateOptions {
  readonly entities: readonly EntityClass[];
  /** The URL of the role that owns the tables. */
  readonly databaseUrl: string;
  /** The model's TypeORM migrations. Without them, additions are derived from the entities. */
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

export interface GenerateMigrationOptions {
  readonly entities: readonly EntityClass[];
  /** The migrations so far. */
  readonly migrations?: readonly MigrationClass[];
  /** A few words for the class and the file, such as "add phone". */
  readonly name: string;
}

export interface GeneratedMigration {
  readonly fileName: string;
  readonly source: string;
}

/** Writes the migration from where the others end to the model, or null if none is due. It needs no database. */
export function generateMigration(options: GenerateMigrationOptions): Promise<GeneratedMigration | null> {
  return Promise.resolve(options).then(generate);
}

function generate({ entities, migrations = [], name }: GenerateMigrationOptions): GeneratedMigration | null {
  if (!/^[A-Za-z][\w -]{0,99}$/.test(name) || /^annals[ _-]*engine/i.test(name)) {
    throw new SetupError(`"${name}" cannot name a migration. Use a few plain words, such as "add phone".`);
  }
  const earlier = inOrder(migrations);
  const [stored, wanted] = [shapeAfter(earlier), shapeOf(new Model(entities))];
  refuseRenamedTables(stored, wanted);
  const plan = planMigration(stored, wanted);
  if (plan.statements.length === 0) return null;
  // A colleague's clock may have been ahead of this one.
  const timestamp = Math.max(Date.now(), (earlier.at(-1)?.timestamp ?? 0) + 1);
  const words = name.match(/[A-Z]?[a-z\d]+|[A-Z]+(?![a-z])/g)!;
  return {
    fileName: `${timestamp}-${words.join('-').toLowerCase()}.ts`,
    source: migrationSource(`${words.map(upperFirst).join('')}${timestamp}`, plan),
  };
}
