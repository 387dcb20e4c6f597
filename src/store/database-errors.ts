import { AnnalsError } from '../model/errors';
import { limitExceeded, type Limits } from '../model/limits';
import { archivedError } from './archive/archived-error';

/** SQLSTATE classes that say nothing about the statement: connection, login, resources, shutdown, system. */
const AWAY = /^(08|28|3D|53|57P|58|25006)/;
const CANCELLED = '57014';
/** Raised by `annals.refuse_archived`, with the horizon as its detail. */
const ARCHIVED = 'AN001';
const IDLE_IN_TRANSACTION = '25P03';

/** Gives the failures that a caller can act on their code. The rest pass through, and servers mask them. */
export function translateDatabaseError(error: unknown, limits: Limits): unknown {
  const { code = '', severity, detail } = error as { code?: string; severity?: string; detail?: string };
  if (code === CANCELLED) {
    return limitExceeded(
      limits,
      'statementMs',
      'Ask for less at once, or try again when the database is less busy.',
    );
  }
  if (code === ARCHIVED) return archivedError(Number(detail));
  if (code === IDLE_IN_TRANSACTION) return idleTooLong(limits);
  if (severity === undefined || AWAY.test(code)) return unavailable(error);
  if (code === '54000') {
    const message = 'A value is too large to store or index. Keep indexed and unique text under 2,000 bytes.';
    return new AnnalsError('BAD_USER_INPUT', message, {}, { cause: error });
  }
  return error;
}

export function unavailable(cause: unknown): AnnalsError {
  const message = 'The database is unavailable. Try again shortly; a write may or may not have landed.';
  return new AnnalsError('UNAVAILABLE', message, {}, { cause });
}

export function idleTooLong(limits: Limits): AnnalsError {
  const remedy = 'The write stalled and was rolled back. Try again, and look for a validator that hangs.';
  return limitExceeded(limits, 'idleWriterMs', remedy);
}

export function isPastLimit(error: unknown, limit: keyof Limits): boolean {
  return error instanceof AnnalsError && error.details.limit === limit;
}

export function isUnavailable(error: unknown): boolean {
  return error instanceof AnnalsError && error.code === 'UNAVAILABLE';
}

export function isStalePlan(error: unknown): boolean {
  return (error as { routine?: string }).routine === 'RevalidateCachedQuery';
}
