import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { HttpError, sendError, toHttpError } from './http-error';
import { reportFailure, type Logger } from './logger';

export type Route = (
  request: IncomingMessage,
  response: ServerResponse,
  search: string,
) => Promise<void> | void;

const notFound: Route = () => {
  throw new HttpError(404, 'NOT_FOUND', 'There is nothing here. The API is at /graphql.');
};

/** Sends each request to the route for its path, and answers for a route that throws. */
export function router(routes: ReadonlyMap<string, Route>, logger: Logger): RequestListener {
  const handle = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const started = performance.now();
    const [, path = '', search = ''] = /^([^?]*)(.*)$/s.exec(request.url ?? '/')!;
    const route = routes.get(path);
    let code: string | undefined;
    // Only a successful read relaxes this, and then only for the caller's own cache.
    response.setHeader('cache-control', 'no-store');
    try {
      await (route ?? notFound)(request, response, search);
    } catch (error) {
      const refusal = toHttpError(error);
      code = refusal.code;
      if (refusal.status >= 500 && refusal !== error) reportFailure(logger, error);
      if (response.headersSent) response.destroy();
      else sendError(response, refusal);
    }
    // An unknown path is the caller's own text, so it stays out of the log, as the query string does.
    const ms = Math.round(performance.now() - started);
    logger.debug(
      { method: request.method, route: route && path, status: response.statusCode, code, ms },
      'Request',
    );
  };
  return (request, response) => void handle(request, response);
}
