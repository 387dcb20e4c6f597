import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { AnnalsError, type ErrorCode } from '../model/errors';
import { RATE_WINDOW_SECONDS } from './rate-limit';

/** A request that is refused before GraphQL sees it. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }
}

const STATUSES: Partial<Record<ErrorCode, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  LIMIT_EXCEEDED: 429,
  UNAVAILABLE: 503,
};

const HEADERS: Partial<Record<number, OutgoingHttpHeaders>> = {
  401: { 'www-authenticate': 'Bearer realm="annals"' },
  429: { 'retry-after': String(RATE_WINDOW_SECONDS) },
  503: { 'retry-after': '1' },
};

/** What a client may be told of an error. */
export function toHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (!(error instanceof AnnalsError))
    return new HttpError(500, 'INTERNAL_SERVER_ERROR', 'Internal server error.');
  const status = error.details.limit === 'bodyBytes' ? 413 : (STATUSES[error.code] ?? 400);
  return new HttpError(status, error.code, error.message, error.details);
}

/** Answers in the shape of a GraphQL error, so that clients need one way to read failures. */
export function sendError(response: ServerResponse, { status, code, message, details }: HttpError): void {
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8', ...HEADERS[status] });
  response.end(JSON.stringify({ errors: [{ message, extensions: { ...details, code } }] }));
}
