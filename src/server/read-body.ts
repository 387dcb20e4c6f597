import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import getRawBody from 'raw-body';
import { limitExceeded, type Limits } from '../model/limits';
import { HttpError } from './http-error';

/** A JSON body, parsed. Any other is left for Apollo Server to refuse. */
export async function readBody(request: IncomingMessage, limits: Limits): Promise<unknown> {
  if (request.method !== 'POST' || !/^application\/json\b/i.test(request.headers['content-type'] ?? ''))
    return undefined;

  const length = request.headers['content-length'];
  const bytes = await getRawBody(request, { length, limit: limits.bodyBytes }).catch((error: unknown) => {
    if ((error as { status?: number }).status !== 413)
      throw new HttpError(400, 'BAD_REQUEST', 'The body was cut short.');
    throw limitExceeded(limits, 'bodyBytes', 'Send less at a time.');
  });
  // Decoding anything else would store U+FFFD in place of the caller's text.
  if (!isUtf8(bytes))
    throw new HttpError(400, 'BAD_USER_INPUT', 'The body is not UTF-8. Encode it as UTF-8.');
  try {
    return JSON.parse(bytes.toString());
  } catch {
    throw new HttpError(400, 'BAD_REQUEST', 'The body is not JSON. Send { "query": "…" }.');
  }
}
