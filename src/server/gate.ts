import { isUtf8 } from 'node:buffer';
import type { Annals, AnnalsContext } from '../library/annals';
import { trustedCaller, type Caller } from '../model/caller';
import { AnnalsError, badInput } from '../model/errors';
import {
  hasExpired,
  unauthenticated,
  type AuthenticatedCaller,
  type Authenticator,
  type Credentials,
} from './auth/authenticator';
import { rateLimit } from './rate-limit';

/** Turns credentials into a caller, and a caller into a context. It knows nothing of the transport. */
export class Gate {
  private readonly count: (key: string) => Promise<unknown>;

  constructor(
    private readonly annals: Annals,
    private readonly authenticate: Authenticator | undefined,
  ) {
    this.count = rateLimit(annals.limits);
  }

  /** Identifies the sender of one request, and counts it against their rate. */
  async admit(request: Credentials): Promise<AuthenticatedCaller> {
    let subject: string | undefined;
    try {
      // An author who is only claimed is no key for a rate, as the next request could claim another.
      if (!this.authenticate) return trustedCaller(header(request, 'x-annals-author'));
      const caller = await this.authenticate(request);
      if (!caller) throw unauthenticated('The credentials are missing or not accepted. Sign in.');
      if (hasExpired(caller)) throw unauthenticated('The credentials have expired. Sign in again.');
      subject = caller.subject;
      return caller;
    } finally {
      await this.count(subject ? `subject ${subject}` : `address ${request.socket.remoteAddress ?? ''}`);
    }
  }

  contextFor(request: Credentials, caller: Caller): AnnalsContext {
    try {
      return this.annals.context({ space: header(request, 'x-annals-space'), caller });
    } catch (error) {
      const isBadSpace = error instanceof AnnalsError && error.code === 'BAD_USER_INPUT';
      throw isBadSpace ? badInput(`x-annals-${error.message}`) : error;
    }
  }
}

/** Node reads headers as Latin-1. Browsers send that, but curl and most other clients send UTF-8. */
function header({ headers }: Credentials, name: string): string | undefined {
  const value = headers[name];
  if (typeof value !== 'string') return undefined;
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}
