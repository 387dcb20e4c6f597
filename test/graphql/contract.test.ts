import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, findBreakingChanges } from 'graphql';
import { clinicEntities } from '../../src/clinic/entities';
import { buildAnnalsSchema } from '../../src/index';

const CONTRACT = join(__dirname, '../../../shared/api.graphql');

(existsSync(CONTRACT) ? test : test.skip)('the schema accepts every operation of the contract', () => {
  const contract = buildSchema(readFileSync(CONTRACT, 'utf8'));
  expect(findBreakingChanges(contract, buildAnnalsSchema({ entities: clinicEntities }))).toEqual([]);
});
