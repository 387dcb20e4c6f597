import { engineMigrations } from '../../../migrations/engine';
import { SetupError } from '../../model/errors';
import type { Model } from '../../model/model';
import { planMigration } from './plan-migration';
import { shapeOf, type Shape } from './shape';

interface Runner {
  query(text: string, values?: unknown[]): Promise<unknown>;
}

const OLDEST_POSTGRES = 15;

/** Starts the name of every engine migration, which tells those of a later release from a model's. */
const ENGINE_PREFIX = 'AnnalsEngine';

export async function select<Row>(runner: Runner, text: string, values?: unknown[]): Promise<Row[]> {
  return (await runner.query(text, values)) as Row[];
}

export async function storedShape(runner: Runner): Promise<{ id: number; tables: Shape }> {
  const rows = await select<{ id: number; tables: Shape }>(
    runner,
    'SELECT * FROM annals.shapes ORDER BY id DESC LIMIT 1',
  );
  return rows[0]!;
}

export async function assertSupported(runner: Runner): Promise<void> {
  const [settings] = await select<{ major: number; encoding: string }>(
    runner,
    `SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding`,
  );
  const { major, encoding } = settings!;
  if (major < OLDEST_POSTGRES)
    throw new SetupError(`PostgreSQL ${major} is too old. Use ${OLDEST_POSTGRES} or later.`);
  if (encoding !== 'UTF8') {
    throw new SetupError(`The database's encoding is ${encoding}. Use one created with ENCODING 'UTF8'.`);
  }
}

async function appliedMigrations(runner: Runner): Promise<string[]> {
  const found = await select(
    runner,
    `SELECT FROM pg_tables WHERE schemaname = 'annals' AND tablename = 'migrations'`,
  );
  if (found.length === 0) return [];
  return (await select<{ name: string }>(runner, 'SELECT name FROM annals.migrations')).map(
    ({ name }) => name,
  );
}

/** Refuses a database that a later release has migrated, whose rules this code might break. */
export async function assertNotNewer(runner: Runner): Promise<void> {
  const unknown = (await appliedMigrations(runner)).find(
    (applied) => applied.startsWith(ENGINE_PREFIX) && !engineMigrations.some(({ name }) => name === applied),
  );
  if (unknown !== undefined) {
    const remedy = 'Upgrade Annals to the release that migrated it, or restore a backup from before.';
    throw new SetupError(`The database is newer than this code: it has the migration ${unknown}. ${remedy}`);
  }
}

/** Whether the engine's migrations have all run, and the tables are those that the model wants. */
export async function isMigrated(runner: Runner, model: Model): Promise<boolean> {
  const applied = await appliedMigrations(runner);
  if (!engineMigrations.every(({ name }) => applied.includes(name))) return false;
  return planMigration((await storedShape(runner)).tables, shapeOf(model)).length === 0;
}
