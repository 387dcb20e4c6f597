import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import cors from 'cors';
import { forbidden } from '../model/access';
import { isLoopback } from './loopback';
import { allowedOrigins, authenticates, isLocalOnly, type ServeOptions } from './serve-options';

const CORS = {
  methods: ['GET', 'POST'],
  allowedHeaders: [
    'authorization',
    'content-type',
    'x-annals-space',
    'x-annals-author',
    'if-none-match',
    'apollo-require-preflight',
    'apollo-federation-include-trace',
    'x-apollo-operation-name',
    'apollographql-client-name',
    'apollographql-client-version',
  ],
  exposedHeaders: ['etag', 'retry-after', 'www-authenticate'],
  maxAge: 600,
};

/** Decides which web pages may use the server. */
export class BrowserGuard {
  private readonly origins: string[];
  private readonly cors: ReturnType<typeof cors<IncomingMessage>>;

  constructor(private readonly options: ServeOptions) {
    this.origins = [...allowedOrigins(options)];
    this.cors = cors({ ...CORS, origin: this.origins });
  }

  /**
   * With no authentication, any page that the user visits could act as an admin: from its own origin, or by
   * pointing its own name at loopback, which makes it same-origin but shows in Host.
   */
  check({ host = '', origin }: IncomingHttpHeaders): void {
    if (authenticates(this.options)) return;
    if (isLocalOnly(this.options) && !isLoopback(host.replace(/:\d+$/, ''))) {
      throw forbidden('With no authentication, the Host must be localhost or a loopback address.');
    }
    if (origin === undefined || this.origins.includes(origin)) return;
    if (origin !== `http://${host}` && origin !== `https://${host}`)
      throw forbidden('Pages from this origin may not call the API. Add it to ANNALS_CORS_ORIGINS.');
  }

  /**
   * Whether a GET shows that no foreign page sent it. Apollo Server's CSRF prevention wants a custom header
   * as the proof, which curl and urql do not send.
   */
  vouchesFor({ origin, 'sec-fetch-site': site = 'none' }: IncomingHttpHeaders): boolean {
    return site === 'same-origin' || (origin === undefined ? site === 'none' : this.origins.includes(origin));
  }

  /** Sets the CORS headers. It answers a preflight itself, which ends the response. */
  applyCors(request: IncomingMessage, response: ServerResponse): void {
    const { origin = '', 'access-control-request-private-network': privateNetwork } = request.headers;
    // Chromium asks this before a public page may reach a local address.
    if (privateNetwork === 'true' && this.origins.includes(origin))
      response.setHeader('access-control-allow-private-network', 'true');
    // With a fixed list of origins, the middleware has finished by the time that it returns.
    if (this.origins.length > 0) this.cors(request, response, () => undefined);
  }
}
