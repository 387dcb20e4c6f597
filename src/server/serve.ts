import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { buildAnnalsSchema, type SchemaOptions } from '../graphql/build-schema';
import type { Annals } from '../library/annals';
import { SetupError } from '../model/errors';
import { startApollo } from './apollo';
import { handleGraphql } from './graphql-route';
import { HttpError, sendError } from './http-error';

export interface ServeOptions extends Pick<SchemaOptions, 'resolvers'> {
  /** 4000 by default; 0 picks a free one. */
  readonly port?: number;
  /** 127.0.0.1 by default. */
  readonly host?: string;
}

export interface RunningServer {
  /** The GraphQL endpoint. */
  readonly url: string;
  /** Answers the requests in flight, then stops. It leaves the `Annals` open. */
  stop(): Promise<void>;
}

/** Serves a model's GraphQL API over HTTP. */
export async function serve(
  annals: Annals,
  { port = 4000, host = '127.0.0.1', resolvers }: ServeOptions = {},
): Promise<RunningServer> {
  const entities = annals.model.entities.map(({ entityClass }) => entityClass);
  const report = (error: unknown): void => {
    console.error(error);
  };
  const apollo = await startApollo(buildAnnalsSchema({ entities, resolvers }), annals.limits, report);

  const route = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const [, path, search = ''] = /^([^?]*)(.*)$/s.exec(request.url ?? '/')!;
    if (path !== '/graphql')
      throw new HttpError(404, 'NOT_FOUND', 'There is nothing here. The API is at /graphql.');
    await handleGraphql(apollo, annals, request, response, search);
  };
  const http = createServer((request, response) => {
    response.on('finish', () => {
      if (!http.listening) request.socket.end();
    });
    route(request, response).catch((error: unknown) => {
      if (!(error instanceof HttpError)) report(error);
      sendError(
        response,
        error instanceof HttpError
          ? error
          : new HttpError(500, 'INTERNAL_SERVER_ERROR', 'Internal server error.'),
      );
    });
  });
  await listen(http, port, host).catch(async (error: unknown) => {
    await apollo.stop();
    throw error;
  });

  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(http.address() as AddressInfo).port}/graphql`,
    async stop() {
      await new Promise((resolve) => http.close(resolve));
      await apollo.stop();
    },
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
