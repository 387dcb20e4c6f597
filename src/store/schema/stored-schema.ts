import { engineMigrations } from '../../../migrations/engine';
import { SetupError } from '../../model/errors';
import type { Model } from '../../model/model';
import { differencesBetween, unservedTables } from './drift';
import { listOf } from './plan-migration';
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

/** Every shape that the tables have had, oldest first. */
export async function storedShapes(runner: Runner): Promise<Shape[]> {
  const rows = await select<{ tables: Shape }>(runner, 'SELECT tables FROM annals.shapes ORDER BY id');
  return rows.map(({ tables }) => tables);
}

export async function storedShape(runner: Runner): Promise<Shape> {
  return (await storedShapes(runner)).at(-1)!;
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

export async function appliedMigrations(runner: Runner): Promise<string[]> {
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

/** Refuses a database that the model cannot run on, and lists the differences. */
export async function assertMigrated(runner: Runner, model: Model): Promise<void> {
  const applied = await appliedMigrations(runner);
  if (!engineMigrations.every(({ name }) => applied.includes(name))) {
    throw new SetupError(
      'The database lacks tables for this model. Call migrate() first, or run "annals migrate".',
    );
  }
  const history = await storedShapes(runner);
  const differences = differencesBetween(history.at(-1)!, unservedTables(history, shapeOf(model)));
  if (differences.length === 0) return;
  throw new SetupError(
    `The model differs from the database:${listOf(differences)}\n` +
      'Run "annals migration generate" if no migration covers this yet, then "annals migrate".',
  );
}
