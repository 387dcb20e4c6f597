import { SetupError } from '../../model/errors';
import { isLoopback } from '../loopback';

/** Give one of `secret` and `jwksUrl`. */
export interface JwtOptions {
  /** For HMAC signatures. At least 32 bytes. */
  readonly secret?: string;
  /** Where the public keys are published. */
  readonly jwksUrl?: string;
  /** If set, `iss` must equal it. */
  readonly issuer?: string;
  /** If set, `aud` must include it. */
  readonly audience?: string;
}

/** RFC 7518, section 3.2. */
const MIN_SECRET_BYTES = 32;

export function checkJwtOptions({ secret, jwksUrl }: JwtOptions): void {
  if ((secret === undefined) === (jwksUrl === undefined)) {
    throw new SetupError(
      'Tokens need one kind of key. Set either ANNALS_JWT_SECRET (jwt.secret) or ANNALS_JWKS_URL (jwt.jwksUrl).',
    );
  }
  if (secret !== undefined && Buffer.byteLength(secret) < MIN_SECRET_BYTES) {
    throw new SetupError(
      `ANNALS_JWT_SECRET (jwt.secret) is too short. Use at least ${MIN_SECRET_BYTES} random bytes, as from "openssl rand -hex 32".`,
    );
  }
  if (jwksUrl !== undefined && !isTamperProof(jwksUrl))
    throw new SetupError('Set ANNALS_JWKS_URL (jwt.jwksUrl) to an https URL, or an http one on loopback.');
}

function isTamperProof(url: string): boolean {
  if (!URL.canParse(url)) return false;
  const { protocol, hostname } = new URL(url);
  return protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname));
}
