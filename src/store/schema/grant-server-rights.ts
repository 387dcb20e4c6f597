import { escapeIdentifier } from 'pg';
import type { QueryRunner } from 'typeorm';
import { currentTable } from '../sql/names';
import { storedShape } from './stored-schema';

const OWNER_ONLY = ['annals.archives', 'annals.migrations', 'annals.shapes'];

/** Gives a role what a server needs. History gets no UPDATE, DELETE or TRUNCATE. */
export async function grantServerRights(runner: QueryRunner, role: string): Promise<void> {
  const entities = Object.keys(await storedShape(runner)).map((table) => ({ table }));
  const grants = [
    'USAGE ON SCHEMA annals',
    'EXECUTE ON ALL FUNCTIONS IN SCHEMA annals',
    'SELECT, INSERT ON ALL TABLES IN SCHEMA annals',
    'UPDATE ON annals.spaces',
    'DELETE ON annals.source_lines',
    ...entities.map((entity) => `UPDATE, DELETE ON ${currentTable(entity)}`),
  ];
  // A restore without access rights leaves functions open to everyone.
  await runner.query('REVOKE ALL ON ALL FUNCTIONS IN SCHEMA annals FROM PUBLIC');
  for (const grant of grants) await runner.query(`GRANT ${grant} TO ${escapeIdentifier(role)}`);
  await runner.query(`REVOKE INSERT ON ${OWNER_ONLY.join(', ')} FROM ${escapeIdentifier(role)}`);
}
