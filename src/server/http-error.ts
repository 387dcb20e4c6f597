import type { ServerResponse } from 'node:http';

/** A request that is refused before GraphQL sees it. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** Answers in the shape of a GraphQL error, so that clients need one way to read failures. */
export function sendError(response: ServerResponse, { status, code, message }: HttpError): void {
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8' });
  response.end(JSON.stringify({ errors: [{ message, extensions: { code } }] }));
}
