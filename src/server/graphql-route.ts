import { HeaderMap, type ApolloServer } from '@apollo/server';
import type { AnnalsContext } from '../library/annals';
import type { Limits } from '../model/limits';
import type { BrowserGuard } from './browser-guard';
import type { Gate } from './gate';
import { readBody } from './read-body';
import { Representation } from './representation';
import type { Route } from './router';

export function graphqlRoute(
  apollo: ApolloServer<AnnalsContext>,
  gate: Gate,
  browsers: BrowserGuard,
  limits: Limits,
): Route {
  return async (request, response, search) => {
    response.appendHeader('vary', 'Authorization, Cookie, X-Annals-Space');
    // Admission comes first, so that no stranger's body is buffered or parsed.
    const context = gate.contextFor(request, await gate.admit(request));
    const headers = new HeaderMap();
    for (const [name, value] of Object.entries(request.headers)) headers.set(name, String(value));
    if (request.method === 'GET' && browsers.vouchesFor(request.headers))
      headers.set('apollo-require-preflight', 'true');

    const result = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method: request.method ?? 'GET',
        headers,
        search,
        body: await readBody(request, limits),
      },
      context: () => Promise.resolve(context),
    });
    if (result.body.kind !== 'complete') throw new Error('Incremental delivery is not enabled.');
    response.statusCode = result.status ?? 200;
    for (const [name, value] of result.headers) if (name !== 'cache-control') response.setHeader(name, value);
    await new Representation(result.body.string).send(request, response);
  };
}
