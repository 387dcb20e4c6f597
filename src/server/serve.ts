import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { buildAnnalsSchema } from '../graphql/build-schema';
import type { Annals } from '../library/annals';
import { SetupError } from '../model/errors';
import { startApollo } from './apollo';
import { jwtAuthenticator } from './auth/jwt';
import { BrowserGuard } from './browser-guard';
import { Drain } from './drain';
import { Gate } from './gate';
import { createLogger } from './logger';
import { router } from './router';
import { routesOf } from './routes';
import { checkServeOptions, DEFAULT_HOST, type ServeOptions } from './serve-options';
import { serveSockets } from './websocket/serve-sockets';
import { SocketRequest } from './websocket/socket-request';

export interface RunningServer {
  /** The GraphQL endpoint. */
  readonly url: string;
  /** Answers the requests in flight, for up to `drainMs`, then stops. It leaves the `Annals` open. */
  stop(): Promise<void>;
}

/** Serves a model's GraphQL API over HTTP and WebSocket. */
export async function serve(annals: Annals, options: ServeOptions = {}): Promise<RunningServer> {
  checkServeOptions(options);
  const { port = 4000, host = DEFAULT_HOST, drainMs = 10_000, logger = createLogger(), resolvers } = options;
  const gate = new Gate(annals, options.jwt ? await jwtAuthenticator(options.jwt) : options.authenticate);
  const entities = annals.model.entities.map(({ entityClass }) => entityClass);
  const schema = buildAnnalsSchema({ entities, resolvers });
  const apollo = await startApollo(schema, annals.limits, logger);

  const browsers = new BrowserGuard(options);
  const drain = new Drain();
  const parts = { annals, apollo, browsers, drain, gate, options };

  const http = createServer({ IncomingMessage: SocketRequest }, router(routesOf(parts), logger));
  const closeSockets = serveSockets(http, schema, parts, logger);
  await listen(http, port, host).catch(async (error: unknown) => {
    await apollo.stop();
    throw error;
  });

  const stop = async (): Promise<void> => {
    // The port stays open meanwhile, so that probes see a server that is alive but not ready.
    const unfinished = await drain.finish(drainMs);
    if (unfinished > 0) logger.warn({ unfinished, drainMs }, 'Stopped with requests in flight');
    await closeSockets();
    const closed = once(http.close(), 'close');
    http.closeAllConnections();
    await closed;
    await apollo.stop();
  };
  let stopped: Promise<void> | undefined;
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(http.address() as AddressInfo).port}/graphql`,
    stop: () => (stopped ??= stop()),
  };
}

async function listen(http: Server, port: number, host: string): Promise<void> {
  try {
    await once(http.listen(port, host), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new SetupError(
      code === 'EADDRINUSE'
        ? `Port ${port} is in use on ${host}. Stop what holds it, or set PORT to another (0 picks a free one).`
        : `Cannot listen on ${host}, port ${port}: ${message}. Check HOST and PORT.`,
      { cause: error },
    );
  }
}
