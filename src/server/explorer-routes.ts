import Negotiator from 'negotiator';
import { HttpError } from './http-error';
import { fileRoute } from './page-routes';
import { isRead } from './representation';
import type { Route } from './router';
import { authenticates, type ServeOptions } from './serve-options';

/** In order of preference, so that a client which accepts anything gets the API. */
const MEDIA_TYPES = ['application/json', 'application/graphql-response+json', 'text/html'];

const notBuilt: Route = () => {
  throw new HttpError(404, 'NOT_FOUND', 'GraphiQL is not built. Run `npm run build:web`, then start again.');
};

/** Gives the page to a browser that opens the API's URL, and the API to everything else. */
export function withExplorer(api: Route, page: Route = notBuilt): Route {
  return (request, response, search) => {
    response.appendHeader('vary', 'Accept');
    const wantsPage = isRead(request) && new Negotiator(request).mediaType(MEDIA_TYPES) === 'text/html';
    return (wantsPage ? page : api)(request, response, search);
  };
}

/** The location is relative, so that it holds behind a proxy that adds a prefix. */
export const homeRoute: Route = (_request, response) => {
  response.writeHead(302, { location: 'graphql' }).end();
};

/** What GraphiQL needs to know before its user has entered a token. */
export function explorerSettingsRoute(options: ServeOptions): Route {
  const settings = { examples: options.examples ?? [], needsToken: authenticates(options) };
  return fileRoute('settings.json', () => JSON.stringify(settings));
}
