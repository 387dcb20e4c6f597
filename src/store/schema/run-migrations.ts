import type { DatabaseError } from 'pg';
import { MigrationExecutor, type DataSource, type MigrationInterface, type QueryRunner } from 'typeorm';
import { engineMigrations } from '../../../migrations/engine';
import { SetupError } from '../../model/errors';
import type { Model } from '../../model/model';
import { SCHEMA } from '../../model/naming';
import { connect } from '../connect';
import { BE_DURABLE } from '../transaction';
import { grantServerRights } from './grant-server-rights';
import { derivedMigrations, pendingMigrations, type MigrationClass } from './model-migrations';
import { shapeOf } from './shape';
import { assertMigrated, assertNotNewer, assertSupported, select } from './stored-schema';

export type { MigrationClass };

export interface MigrationRun {
  readonly ownerUrl: string;
  readonly model: Model;
  /** The model's migrations. Without them, one is derived from the model. */
  readonly migrations: readonly MigrationClass[] | undefined;
  /** The role that servers connect as, if it is not the owner. */
  readonly serverRole: string | undefined;
}

/** Runs what is pending, all or nothing, and returns its names. A lock lets processes start together. */
export async function runMigrations({
  ownerUrl,
  model,
  migrations,
  serverRole,
}: MigrationRun): Promise<string[]> {
  const dataSource = await connect(ownerUrl, [], { schema: SCHEMA, poolSize: 1 });
  const runner = dataSource.createQueryRunner();
  try {
    await assertSupported(runner);
    await runner.startTransaction('READ COMMITTED');
    // Building an index on a long history may outlast any timeout that the database has by default.
    await runner.query(`SET LOCAL statement_timeout = 0; ${BE_DURABLE}`);
    await runner.query(`SELECT pg_advisory_xact_lock(hashtext('annals.migrations'))`);
    await assertNotNewer(runner);
    const schemas = await select(runner, 'SELECT FROM pg_namespace WHERE nspname = $1', [SCHEMA]);
    if (schemas.length === 0) await runner.query(`CREATE SCHEMA ${SCHEMA}`);

    const applied = await execute(
      dataSource,
      runner,
      engineMigrations.map((Migration) => new Migration()),
    );
    const shape = shapeOf(model);
    const own = await (migrations
      ? pendingMigrations(runner, migrations, shape)
      : derivedMigrations(runner, shape));
    applied.push(...(await execute(dataSource, runner, own)));
    await assertMigrated(runner, model);
    if (serverRole !== undefined) await grantServerRights(runner, serverRole);
    await runner.commitTransaction();
    return applied;
  } catch (error) {
    throw explained(error);
  } finally {
    // Closing the connection rolls back a transaction that did not commit.
    await runner.release();
    await dataSource.destroy();
  }
}

function explained(error: unknown): unknown {
  const { code, table, constraint } = error as Partial<DatabaseError>;
  if (code !== '23505' || !constraint?.includes('__')) return error;
  return new SetupError(
    `Nothing was migrated: records in ${table!} share a value that ${constraint} would make unique. Change them first.`,
  );
}

async function execute(
  dataSource: DataSource,
  runner: QueryRunner,
  migrations: MigrationInterface[],
): Promise<string[]> {
  dataSource.migrations.splice(0, Infinity, ...migrations);
  const executor = new MigrationExecutor(dataSource, runner);
  executor.transaction = 'none';
  return (await executor.executePendingMigrations()).map(({ name }) => name);
}
