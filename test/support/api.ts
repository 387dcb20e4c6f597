import { randomUUID } from 'node:crypto';
import { clinicMigrations } from '../../migrations/clinic';
import { clinicEntities } from '../../src/clinic/entities';
import { Annals, migrate, serve } from '../../src/index';
import { createDatabase } from './database';

/** A GraphQL client for one space, over real HTTP. */
export function clientOf(url: string, headers: Record<string, string> = {}) {
  const send = async (query: string, variables?: object): Promise<any> => {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });
    return response.json();
  };
  return {
    /** The whole response. */
    send,
    /** The data of a request that must succeed. */
    async data(query: string, variables?: object): Promise<any> {
      const { data, errors } = await send(query, variables);
      if (errors) throw new Error(`${JSON.stringify(errors)}\nin ${query}`);
      return data;
    },
    /** The message and extensions of a request that must fail. */
    async error(query: string, variables?: object): Promise<any> {
      const { data, errors } = await send(query, variables);
      if (!errors) throw new Error(`Expected an error, but got ${JSON.stringify(data)}\nfrom ${query}`);
      return { message: errors[0].message, ...errors[0].extensions };
    },
  };
}

/** A migrated database and a server on it, which runs as the restricted role. The clinic by default. */
export async function startApi({ entities = clinicEntities, open = {}, serve: serveOptions = {} }: any = {}) {
  const database = await createDatabase();
  await migrate({
    entities,
    databaseUrl: database.ownerUrl,
    migrations: entities === clinicEntities ? clinicMigrations : undefined,
    serverRole: new URL(database.serverUrl).username,
  });
  const annals = await Annals.open({ entities, databaseUrl: database.serverUrl, ...open });
  const server = await serve(annals, { port: 0, ...serveOptions });
  return {
    database,
    annals,
    url: server.url,
    /** A client and a library session for one space: by default a new one, so tests do not meet. */
    space(name: string = randomUUID(), headers: Record<string, string> = {}) {
      const client = clientOf(server.url, { 'x-annals-space': name, ...headers });
      return { name, session: annals.session({ space: name }), ...client };
    },
    async stop() {
      await server.stop();
      await annals.close();
      await database.drop();
    },
  };
}

export type Api = Awaited<ReturnType<typeof startApi>>;

/** Starts an API for the enclosing file or `describe`. Its members are there once the tests run. */
export function useApi(options?: object): Api {
  const api = {} as Api;
  beforeAll(async () => {
    Object.assign(api, await startApi(options));
  });
  afterAll(() => api.stop());
  return api;
}
