import type * as Jose from 'jose' with { 'resolution-mode': 'import' };
import { LRUCache } from 'lru-cache';
import { AnnalsError } from '../../model/errors';
import { hasExpired, unauthenticated, type AuthenticatedCaller, type Authenticator } from './authenticator';
import { callerOf } from './claims';
import type { JwtOptions } from './jwt-options';

// The key's kind picks the algorithms, and never the token: a public key must not pass for a secret.
const SECRET_ALGORITHMS = ['HS256', 'HS384', 'HS512'];
const PUBLIC_ALGORITHMS = ['RS', 'PS', 'ES']
  .flatMap((family) => [256, 384, 512].map((bits) => `${family}${bits}`))
  .concat('EdDSA', 'Ed25519');

/** A token is verified again each minute, so that one whose key was withdrawn does not last until it expires. */
const CACHE = { max: 10_000, ttl: 60_000 };

export async function jwtAuthenticator(options: JwtOptions): Promise<Authenticator> {
  const jose = await import('jose');
  const { secret, jwksUrl, issuer, audience } = options;
  const [key, algorithms] =
    jwksUrl === undefined
      ? [(): Uint8Array => Buffer.from(secret!), SECRET_ALGORITHMS]
      : [publishedKeys(jose, jwksUrl), PUBLIC_ALGORITHMS];
  const verified = new LRUCache<string, AuthenticatedCaller>(CACHE);

  const verify = async (token: string): Promise<AuthenticatedCaller> => {
    const { payload } = await jose
      .jwtVerify(token, key, { algorithms, issuer, audience, requiredClaims: ['exp', 'sub'] })
      .catch((error: unknown) => {
        throw error instanceof jose.errors.JOSEError ? unauthenticated(explain(jose, error)) : error;
      });
    const caller = callerOf(payload);
    verified.set(token, caller);
    return caller;
  };

  return ({ headers }) => {
    const token = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
    if (!token) throw unauthenticated('Send a token, in the header "Authorization: Bearer <token>".');
    const known = verified.get(token);
    return known && !hasExpired(known) ? known : verify(token);
  };
}

/** Tells a token that names no key, which is the caller's fault, from keys that cannot be had, which is not. */
function publishedKeys({ createRemoteJWKSet, errors }: typeof Jose, url: string): Jose.JWTVerifyGetKey {
  const keys = createRemoteJWKSet(new URL(url));
  return (header, token) =>
    keys(header, token).catch((cause: unknown) => {
      if (cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys)
        throw unauthenticated('The token\'s "kid" must name one of the published keys.');
      const message = 'The keys that verify tokens cannot be fetched. Try again shortly.';
      throw new AnnalsError('UNAVAILABLE', message, {}, { cause });
    });
}

function explain({ errors }: typeof Jose, error: Error): string {
  if (error instanceof errors.JWTExpired) return 'The token has expired. Get a new one.';
  if (error instanceof errors.JWTClaimValidationFailed)
    return `The token's "${error.claim}" claim is ${error.reason === 'missing' ? 'missing' : 'not accepted'}.`;
  return 'The token is malformed, or is not signed with a key that this server trusts.';
}
