import type { JWTPayload } from 'jose' with { 'resolution-mode': 'import' };
import { unauthenticated, type AuthenticatedCaller } from './authenticator';

const LAST_DATE_MS = 8.64e15;

/** The caller that a verified token describes. */
export function callerOf(claims: JWTPayload): AuthenticatedCaller {
  if (typeof claims.sub !== 'string' || claims.sub.trim() === '')
    throw unauthenticated('The token\'s "sub" claim must be text that names the caller.');
  return {
    subject: claims.sub,
    roles: names(claims, 'roles') ?? [],
    spaces: claims.spaces === '*' ? ['*'] : names(claims, 'spaces'),
    claims,
    expiresAt: new Date(Math.min(claims.exp! * 1000, LAST_DATE_MS)),
  };
}

function names(claims: JWTPayload, claim: string): string[] | undefined {
  const value = claims[claim];
  if (value === undefined) return undefined;
  if (Array.isArray(value) && value.every((name) => typeof name === 'string')) return value;
  throw unauthenticated(`The token's "${claim}" claim must be a list of names.`);
}
