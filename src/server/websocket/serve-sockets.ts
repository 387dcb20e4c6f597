import { ServerResponse, type IncomingMessage, type Server } from 'node:http';
import type { GraphQLSchema } from 'graphql';
import { handleProtocols } from 'graphql-ws';
import { WebSocketServer } from 'ws';
import { BrowserGuard } from '../browser-guard';
import { HttpError, sendError, toHttpError } from '../http-error';
import { reportFailure, type Logger } from '../logger';
import type { ServerParts } from '../routes';
import { authenticates } from '../serve-options';
import { Connection } from './connection';
import type { Peer } from './peer';
import { preparer } from './prepare';

const GOING_AWAY = 1001;

/** Serves graphql-ws at /graphql. It gives the function that closes every socket. */
export function serveSockets(
  http: Server,
  schema: GraphQLSchema,
  { annals: { limits }, browsers, drain, gate, options }: ServerParts,
  logger: Logger,
): () => Promise<void> {
  const report = reportFailure.bind(null, logger);
  const parts = { drain, gate, limits, report, prepare: preparer(limits, schema) };
  const sockets = new WebSocketServer({ noServer: true, maxPayload: limits.bodyBytes, handleProtocols });
  const peers = new Set<Peer>();
  const { corsOrigins, host } = options;
  // Browsers apply no CORS to a socket, and send their cookies, so origins matter with authentication too.
  const guard = authenticates(options)
    ? new BrowserGuard({ corsOrigins, host, allowUnauthenticatedNetworkAccess: true })
    : browsers;

  http.on('upgrade', (request, stream, head) => {
    try {
      if (request.url?.split('?')[0] !== '/graphql')
        throw new HttpError(404, 'NOT_FOUND', 'There is no socket here. Connect to /graphql.');
      guard.check(request.headers);
      drain.refuseIfDraining();
    } catch (error) {
      refuseUpgrade(request, toHttpError(error));
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const { peer } = new Connection(parts, socket, request);
      peers.add(peer);
      void peer.closed.then(() => peers.delete(peer));
    });
  });

  return async () => {
    for (const peer of peers) peer.close(GOING_AWAY, 'The server is stopping.');
    await Promise.all([...peers].map(({ closed }) => closed));
  };
}

function refuseUpgrade(request: IncomingMessage, refusal: HttpError): void {
  const { socket } = request;
  socket.on('error', () => socket.destroy());
  const response = new ServerResponse(request);
  response.shouldKeepAlive = false;
  response.assignSocket(socket);
  response.on('finish', () => {
    socket.destroySoon();
  });
  sendError(response, refusal);
}
