// Rewrites schema.graphql from the clinic model.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printSchema } from 'graphql';
import { clinicEntities } from '../src/clinic/entities';
import { buildAnnalsSchema } from '../src/index';

writeFileSync(
  join(__dirname, '../schema.graphql'),
  `${printSchema(buildAnnalsSchema({ entities: clinicEntities }))}\n`,
);
