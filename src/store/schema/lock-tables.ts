import { setTimeout as pause } from 'node:timers/promises';
import type { QueryRunner } from 'typeorm';
import { SetupError } from '../../model/errors';
import { currentTable, versionsTable } from '../sql/names';

/** Below PostgreSQL's default deadlock_timeout, so that the migration gives way before a reader is chosen to. */
const ATTEMPT_MS = 500;
const ATTEMPTS = 60;
const GAVE_WAY = ['57014', '55P03', '40P01'];

/**
 * Takes a migration's locks at once. Every writer reads `annals.shapes` in its first statement and so holds it
 * to its end: one that has seen the old shape finishes first, and the next one sees the new shape.
 */
export async function lockTables(runner: QueryRunner, tables: readonly string[]): Promise<void> {
  const names = [
    'annals.shapes',
    ...tables.flatMap((table) => [versionsTable({ table }), currentTable({ table })]),
  ];
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    await runner.query(`SAVEPOINT locking; SET LOCAL statement_timeout = ${ATTEMPT_MS}`);
    try {
      await runner.query(`LOCK TABLE ${names.join(', ')}`);
      await runner.query('SET LOCAL statement_timeout = 0; RELEASE locking');
      return;
    } catch (error) {
      if (!GAVE_WAY.includes((error as { code: string }).code)) throw error;
      await runner.query('ROLLBACK TO locking; RELEASE locking');
      await pause(ATTEMPT_MS);
    }
  }
  throw new SetupError(
    'The tables stayed busy, so nothing was migrated. Try again when no import, verify or backup is running.',
  );
}
