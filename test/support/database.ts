import { randomBytes } from 'node:crypto';
import { ROLES } from '../../src/server/embedded/cluster';
import { sql } from './sql';
import type { TestCluster } from './test-cluster';

export interface TestDatabase {
  ownerUrl: string;
  serverUrl: string;
  superuserUrl: string;
  /** Ends any connections that remain. */
  drop(): Promise<void>;
}

/** A new, empty database with the same owner and rights as the embedded one. */
export async function createDatabase(): Promise<TestDatabase> {
  const described = process.env.ANNALS_TEST_CLUSTER;
  if (!described) throw new Error('There is no test cluster. Run the tests with "npm test".');
  const cluster = JSON.parse(described) as Omit<TestCluster, 'stop'>;
  const name = cluster.prefix + randomBytes(6).toString('hex');
  await sql(cluster.superuserUrl, `CREATE DATABASE ${name} OWNER ${ROLES.owner} TEMPLATE template0`);
  await sql(
    cluster.superuserUrl,
    `REVOKE ALL ON DATABASE ${name} FROM PUBLIC; GRANT CONNECT ON DATABASE ${name} TO ${ROLES.server}`,
  );
  const here = (url: string) => Object.assign(new URL(url), { pathname: `/${name}` }).href;
  return {
    ownerUrl: here(cluster.ownerUrl),
    serverUrl: here(cluster.serverUrl),
    superuserUrl: here(cluster.superuserUrl),
    async drop() {
      await sql(cluster.superuserUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
    },
  };
}
