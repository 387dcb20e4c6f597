import { MigrationExecutor, type DataSource, type MigrationInterface, type QueryRunner } from 'typeorm';
import { engineMigrations } from '../../../migrations/engine';
import { SetupError } from '../../model/errors';
import type { Model } from '../../model/model';
import { SCHEMA } from '../../model/naming';
import { connect } from '../connect';
import { BE_DURABLE } from '../database';
import { grantServerRights } from './grant-server-rights';
import { planMigration } from './plan-migration';
import { shapeOf } from './shape';
import { assertNotNewer, assertSupported, isMigrated, select, storedShape } from './stored-schema';

export type MigrationClass = new () => MigrationInterface;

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
    const own = migrations?.map((Migration) => new Migration()) ?? (await derive(runner, model));
    applied.push(...(await execute(dataSource, runner, own)));
    if (!(await isMigrated(runner, model))) {
      const remedy = 'Add a migration for the new entities, or leave out migrations to derive one.';
      throw new SetupError(`The migrations do not build every table of the model. ${remedy}`);
    }
    if (serverRole !== undefined) await grantServerRights(runner, serverRole);
    await runner.commitTransaction();
    return applied;
  } finally {
    // Closing the connection rolls back a transaction that did not commit.
    await runner.release();
    await dataSource.destroy();
  }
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

async function derive(runner: QueryRunner, model: Model): Promise<MigrationInterface[]> {
  const { id, tables } = await storedShape(runner);
  const statements = planMigration(tables, shapeOf(model));
  if (statements.length === 0) return [];
  return [
    {
      name: `Shape${id + 1}At${Date.now()}`,
      async up() {
        for (const statement of statements) await runner.query(statement);
      },
      down: () => Promise.reject(new Error('Undoing this would lose history.')),
    },
  ];
}
