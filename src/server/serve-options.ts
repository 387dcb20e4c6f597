import type { SchemaOptions } from '../graphql/build-schema';
import { SetupError } from '../model/errors';
import type { Authenticator } from './auth/authenticator';
import { checkJwtOptions, type JwtOptions } from './auth/jwt-options';
import type { Logger } from './logger';
import { isLoopback } from './loopback';

export interface ServeOptions extends Pick<SchemaOptions, 'resolvers'> {
  /** 4000 by default; 0 picks a free one. */
  readonly port?: number;
  /** 127.0.0.1 by default. */
  readonly host?: string;
  /** Requires a bearer JWT. With neither this nor `authenticate`, every caller is an admin. */
  readonly jwt?: JwtOptions;
  /** Your own function from request to caller, in place of `jwt`. */
  readonly authenticate?: Authenticator;
  /** Serves any address and any Host with no authentication, so that whoever can connect is an admin. */
  readonly allowUnauthenticatedNetworkAccess?: boolean;
  /**
   * The other origins whose pages may call the API, such as `https://app.example.com`. By default, Apollo
   * Sandbox's on a loopback server outside `NODE_ENV=production`, and otherwise none.
   */
  readonly corsOrigins?: readonly string[];
  /** Operations for GraphiQL to open with, one a tab. Reading them needs no token. */
  readonly examples?: readonly string[];
  /** Whether to serve the history browser at `/history`. True by default. */
  readonly historyBrowser?: boolean;
  /** How long `stop` waits for requests in flight. 10,000 by default. */
  readonly drainMs?: number;
  /** By default, pino on standard error. */
  readonly logger?: Logger;
}

export const DEFAULT_HOST = '127.0.0.1';
const SANDBOX_ORIGIN = 'https://studio.apollographql.com';

export function authenticates({ jwt, authenticate }: ServeOptions): boolean {
  return Boolean(jwt ?? authenticate);
}

/** Whether being on this machine is all that stands between a caller and an admin's rights. */
export function isLocalOnly(options: ServeOptions): boolean {
  return !authenticates(options) && options.allowUnauthenticatedNetworkAccess !== true;
}

/** With no authentication an allowed origin is an admin, so only a developer's own server has one unasked. */
export function allowedOrigins({ corsOrigins, host = DEFAULT_HOST }: ServeOptions): readonly string[] {
  return corsOrigins ?? (isLoopback(host) && process.env.NODE_ENV !== 'production' ? [SANDBOX_ORIGIN] : []);
}

export function checkServeOptions(options: ServeOptions): void {
  const { host = DEFAULT_HOST, jwt, authenticate, corsOrigins = [] } = options;
  if (jwt && authenticate) throw new SetupError('Give serve() either jwt or authenticate, and not both.');
  if (jwt) checkJwtOptions(jwt);
  if (isLocalOnly(options) && !isLoopback(host)) {
    throw new SetupError(
      `With no authentication, anyone who can reach "${host}" would be an admin. Set ANNALS_JWT_SECRET or ANNALS_JWKS_URL, ` +
        'or accept that with ANNALS_ALLOW_UNAUTHENTICATED_NETWORK_ACCESS=1 (allowUnauthenticatedNetworkAccess).',
    );
  }
  // Any scheme will do, as mobile web views have their own, such as capacitor://localhost.
  const bad = corsOrigins.find((origin) => !/^[a-z][a-z\d+.-]*:\/\/[a-z\d._:[\]-]+$/.test(origin));
  if (bad !== undefined) {
    throw new SetupError(
      `"${bad}" in ANNALS_CORS_ORIGINS (corsOrigins) is not an origin. Write each like https://app.example.com, in lower case, with no path or wildcard.`,
    );
  }
}
