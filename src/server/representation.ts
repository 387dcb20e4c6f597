import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { promisify } from 'node:util';
import { constants, gzip } from 'node:zlib';
import Negotiator from 'negotiator';

/** Below this, compression saves at most a packet or two, and still costs a trip to the thread pool. */
const COMPRESS_FROM_BYTES = 4096;

const compress = promisify(gzip);

/** A response's body. Its ETag and its compressed form are each made once, and only if they are needed. */
export class Representation {
  private etag: string | undefined;
  private gzipped: Promise<Buffer> | undefined;

  constructor(private readonly body: string | Buffer) {}

  /** Ends a response whose status and content type are set. */
  async send(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.appendHeader('vary', 'Accept-Encoding');
    if (isRead(request) && response.statusCode === 200) {
      // Weak, since the plain and the compressed body share it.
      this.etag ??= `W/"${createHash('sha256').update(this.body).digest('base64url')}"`;
      response.setHeader('etag', this.etag);
      // The caller's own cache may keep it, but must ask each time, so rights are checked each time.
      response.setHeader('cache-control', 'private, no-cache');
      if (isHeld(this.etag, request)) {
        response.writeHead(304).end();
        return;
      }
    }
    if (Buffer.byteLength(this.body) < COMPRESS_FROM_BYTES || !prefersGzip(request)) {
      response.end(this.body);
      return;
    }
    const gzipped = await (this.gzipped ??= compress(this.body, { level: constants.Z_BEST_SPEED }));
    response.setHeader('content-encoding', 'gzip').end(gzipped);
  }
}

export function isRead({ method }: IncomingMessage): boolean {
  return method === 'GET' || method === 'HEAD';
}

function isHeld(etag: string, { headers }: IncomingMessage): boolean {
  const held = headers['if-none-match']?.split(',').map((tag) => tag.trim()) ?? [];
  return held.some((tag) => tag === '*' || tag === etag || `W/${tag}` === etag);
}

function prefersGzip(request: IncomingMessage): boolean {
  return new Negotiator(request).encoding(['gzip', 'identity']) === 'gzip';
}
