import { useApi } from '../support/api';
import { startServer, type ServerProcess } from '../support/server-process';

export interface Servers {
  urls: string[];
  /** Connects as the database's owner. */
  ownerUrl: string;
}

type Model = { name: string }[];

const oneServer = (open: object) => (entities: Model) => {
  const api = useApi({ entities, open });
  return () => ({ urls: [api.url], ownerUrl: api.database.ownerUrl });
};

/** Each starts its servers for a model on one database, and gives them once the tests run. */
const CONFIGURATIONS: Record<string, (entities: Model) => () => Servers> = {
  'the cache on': oneServer({}),
  'the cache off': oneServer({ cacheBytes: 0 }),
  'a tiny cache': oneServer({ cacheBytes: 2000 }),
  'two processes': (entities) => {
    const api = useApi({ entities });
    let other: ServerProcess;
    beforeAll(async () => {
      const env = {
        DATABASE_URL: api.database.serverUrl,
        FIRST_ENTITY: entities[0]!.name,
        TSX_TSCONFIG_PATH: 'test/property/tsconfig.process.json',
      };
      other = await startServer(env, 'test/property/second-process.ts');
    });
    afterAll(() => other.kill());
    return () => ({ urls: [api.url, other.url], ownerUrl: api.database.ownerUrl });
  },
};

/** Shares a property's runs out among the configurations. After a failure it stays put, so that shrinking works. */
export function useConfigurations(entities: Model) {
  const all = Object.entries(CONFIGURATIONS).map(([name, use]) => ({ name, servers: use(entities) }));
  let turn = 0;
  let failed = false;
  return async <Result>(run: (servers: Servers) => Promise<Result>) => {
    const { name, servers } = all[turn % all.length]!;
    try {
      return await run(servers());
    } catch (error) {
      failed = true;
      throw new Error(`With ${name}: ${(error as Error).stack}`, { cause: error });
    } finally {
      if (!failed) turn++;
    }
  };
}

/** Shrinking takes minutes, so it is asked for: set PROPERTY_SHRINK=1. */
export const runs = () => ({
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? Object.keys(CONFIGURATIONS).length),
  endOnFailure: !process.env.PROPERTY_SHRINK,
  includeErrorInReport: true,
});
