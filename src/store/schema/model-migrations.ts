import type { MigrationInterface, QueryRunner } from 'typeorm';
import { SetupError } from '../../model/errors';
import { catchUpShape } from './catch-up';
import { differencesBetween, wasReleased } from './drift';
import { lockTables } from './lock-tables';
import { listOf, planMigration, refuseRenamedTables } from './plan-migration';
import { tableIn, type Shape } from './shape';
import { appliedMigrations, storedShape, storedShapes } from './stored-schema';

export type MigrationClass = new () => MigrationInterface;

interface Written {
  readonly name: string;
  readonly timestamp: number;
  readonly migration: MigrationInterface;
  /** What it makes of the tables that it changes. One written by hand has none. */
  readonly shapes: Shape;
}

/** In the order in which TypeORM runs them. */
export function inOrder(classes: readonly MigrationClass[]): Written[] {
  return classes
    .map((Migration) => {
      const migration: MigrationInterface & { shapes?: Shape } = new Migration();
      const { name = Migration.name, shapes = {} } = migration;
      return { name, timestamp: Number(name.slice(-13)), migration, shapes };
    })
    .sort((a, b) => a.timestamp - b.timestamp);
}

export function shapeAfter(migrations: readonly Written[]): Shape {
  return Object.fromEntries(migrations.flatMap(({ shapes }) => Object.entries(shapes)));
}

/** Each runs as written, unless changes were derived for its tables. Then it does just what is left. */
export async function pendingMigrations(
  runner: QueryRunner,
  classes: readonly MigrationClass[],
  model: Shape,
): Promise<MigrationInterface[]> {
  const all = inOrder(classes);
  const applied = await appliedMigrations(runner);
  const pending = all.filter(({ name }) => !applied.includes(name));
  await lockChanging(runner, shapeAfter(pending));
  return pending.map((written) =>
    forward(written.name, async () => {
      const stored = await storedShape(runner);
      const expected = shapeAfter(all.slice(0, all.indexOf(written)));
      const asExpected = Object.keys(written.shapes).every((table) => {
        const shape = tableIn(expected, table);
        return shape ? differencesBetween(stored, { [table]: shape }).length === 0 : !tableIn(stored, table);
      });
      if (asExpected) await written.migration.up(runner);
      else
        await runAll(runner, planMigration(stored, catchUpShape(stored, written.shapes, model)).statements);
    }),
  );
}

/** A migration for what the model adds. An earlier release, restarting, changes nothing. */
export async function derivedMigrations(runner: QueryRunner, model: Shape): Promise<MigrationInterface[]> {
  const history = await storedShapes(runner);
  const stored = history.at(-1)!;
  refuseRenamedTables(stored, model);
  const unreleased = Object.entries(model).filter(([table, shape]) => !wasReleased(history, table, shape));
  const { shapes, differences, statements } = planMigration(stored, Object.fromEntries(unreleased));
  const altered = differences.filter(({ kind }) => kind === 'alters');
  if (altered.length > 0) {
    throw new SetupError(
      `Only additions are derived. Run "annals migration generate", then "annals migrate", for:${listOf(altered)}`,
    );
  }
  if (statements.length === 0) return [];
  await lockChanging(runner, shapes);
  return [forward(`Shape${history.length}At${Date.now()}`, () => runAll(runner, statements))];
}

async function lockChanging(runner: QueryRunner, shapes: Shape): Promise<void> {
  const tables = Object.keys(shapes);
  if (tables.length === 0) return;
  const stored = await storedShape(runner);
  await lockTables(
    runner,
    tables.filter((table) => tableIn(stored, table)),
  );
}

async function runAll(runner: QueryRunner, statements: readonly string[]): Promise<void> {
  for (const statement of statements) await runner.query(statement);
}

function forward(name: string, up: () => Promise<void>): MigrationInterface {
  return { name, up, down: () => Promise.reject(new Error('Undoing this would lose history.')) };
}
