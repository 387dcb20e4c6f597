import type { IncomingMessage } from 'node:http';
import type { Caller } from '../../model/caller';
import { AnnalsError } from '../../model/errors';

/** The part of a request that says who sent it. It is no more than a WebSocket connection can also supply. */
export type Credentials = Pick<IncomingMessage, 'headers' | 'socket'>;

export interface AuthenticatedCaller extends Caller {
  /** When these rights end. */
  readonly expiresAt?: Date;
}

type Verdict = AuthenticatedCaller | null | undefined;

/** Says who is asking. To refuse, it returns nothing, or throws an `AnnalsError` with a message of its own. */
export type Authenticator = (request: Credentials) => Verdict | Promise<Verdict>;

export function unauthenticated(message: string): AnnalsError {
  return new AnnalsError('UNAUTHENTICATED', message);
}

export function hasExpired({ expiresAt }: AuthenticatedCaller): boolean {
  return expiresAt !== undefined && !(expiresAt.getTime() > Date.now());
}
