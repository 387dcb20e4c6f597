// Peer A: library mode on Node's own HTTP server, with prepared statements and cached plans as by default.
// It sets no pgSettings, which would wrap each read in a transaction.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { postgraphile } from 'postgraphile';
import { makePgService } from 'postgraphile/adaptors/pg';
import { TYPES } from 'postgraphile/@dataplan/pg';
import { grafserv } from 'postgraphile/grafserv/node';
import type { GraphQLScalarType } from 'postgraphile/graphql';
import { PostGraphileAmberPreset } from 'postgraphile/presets/amber';
import { addPgTableCondition } from 'postgraphile/utils';
import { announce } from './announce';

const startsFrom = addPgTableCondition(
  { schemaName: 'plain', tableName: 'appointment' },
  'startsFrom',
  (build) => ({
    type: build.getTypeByName('Datetime') as GraphQLScalarType,
    apply(condition: { alias: ReturnType<typeof build.sql>; where(sql: unknown): void }, value: unknown) {
      const from = build.dataplanPg.sqlValueWithCodec(value, TYPES.timestamptz);
      condition.where(build.sql`${condition.alias}.starts_at >= ${from}`);
    },
  }),
);

announce(async (connectionString) => {
  const instance = postgraphile({
    extends: [PostGraphileAmberPreset],
    plugins: [startsFrom],
    pgServices: [makePgService({ connectionString, schemas: ['plain'], pubsub: false })],
    grafserv: { graphiql: false, watch: false, websockets: false },
    grafast: { explain: false },
  });
  const server = createServer();
  await instance.createServ(grafserv).addTo(server);
  await instance.getSchema();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});
