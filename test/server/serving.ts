import { serve, type RunningServer, type ServeOptions } from '../../src/index';
import { useApi } from '../support/api';

/** Gives a function that starts another server on one database, for the length of a test. */
export function useServers(options?: object) {
  const api = useApi(options);
  const servers: RunningServer[] = [];
  afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop())));
  return async (serveOptions: ServeOptions = {}) => {
    const logger = { debug: jest.fn(), warn: jest.fn(), error: jest.fn() };
    const server = await serve(api.annals, { port: 0, logger, ...serveOptions });
    servers.push(server);
    return { url: server.url, logger };
  };
}
