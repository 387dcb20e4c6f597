import { isUtf8 } from 'node:buffer';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { HeaderMap, type ApolloServer } from '@apollo/server';
import type { Annals, AnnalsContext } from '../library/annals';
import { AnnalsError } from '../model/errors';
import { HttpError } from './http-error';
import { readBody } from './read-body';

export async function handleGraphql(
  apollo: ApolloServer<AnnalsContext>,
  annals: Annals,
  request: IncomingMessage,
  response: ServerResponse,
  search: string,
): Promise<void> {
  const context = contextOf(annals, request);
  const headers = new HeaderMap();
  for (const [name, value] of Object.entries(request.headers)) headers.set(name, String(value));

  const result = await apollo.executeHTTPGraphQLRequest({
    httpGraphQLRequest: {
      method: request.method ?? 'GET',
      headers,
      search,
      body: await readBody(request, annals.limits),
    },
    context: () => Promise.resolve(context),
  });
  if (result.body.kind !== 'complete') throw new Error('Incremental delivery is not enabled.');
  response.statusCode = result.status ?? 200;
  for (const [name, value] of result.headers) response.setHeader(name, value);
  response.end(result.body.string);
}

function contextOf(annals: Annals, request: IncomingMessage): AnnalsContext {
  try {
    return annals.context({
      space: header(request, 'x-annals-space'),
      author: header(request, 'x-annals-author'),
    });
  } catch (error) {
    throw error instanceof AnnalsError ? new HttpError(400, error.code, `x-annals-${error.message}`) : error;
  }
}

/** Node reads headers as Latin-1. Browsers send that, but curl and most other clients send UTF-8. */
function header(request: IncomingMessage, name: string): string | undefined {
  const value = request.headers[name];
  if (typeof value !== 'string') return undefined;
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}
