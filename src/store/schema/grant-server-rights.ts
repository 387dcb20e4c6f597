import { escapeIdentifier } from 'pg';
import type { QueryRunner } from 'typeorm';
import { currentTable, versionsTable } from '../sql/names';
import { storedShape } from './stored-schema';

/** Gives a role what a server needs. History gets no UPDATE, DELETE or TRUNCATE. */
export async function grantServerRights(runner: QueryRunner, role: string): Promise<void> {
  const entities = Object.keys(await storedShape(runner)).map((table) => ({ table }));
  const grants = [
    'USAGE ON SCHEMA annals',
    'EXECUTE ON FUNCTION annals.erase',
    'SELECT ON annals.migrations, annals.shapes',
    'SELECT, INSERT, UPDATE ON annals.spaces',
    'SELECT, INSERT, DELETE ON annals.source_lines',
    `SELECT, INSERT ON ${['annals.commits', 'annals.tags', 'annals.receipts', ...entities.map(versionsTable)].join(', ')}`,
    ...entities.map((entity) => `SELECT, INSERT, UPDATE, DELETE ON ${currentTable(entity)}`),
  ];
  // A restore without access rights leaves functions open to everyone.
  await runner.query('REVOKE ALL ON FUNCTION annals.erase FROM PUBLIC');
  for (const grant of grants) await runner.query(`GRANT ${grant} TO ${escapeIdentifier(role)}`);
}
