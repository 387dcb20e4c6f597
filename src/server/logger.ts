import pino from 'pino';
import { isUnavailable } from '../store/database-errors';
import { describeError } from './describe-error';

/** The part of a pino logger that the server uses. */
export type Logger = Record<'debug' | 'warn' | 'error', (fields: object, message: string) => void>;

export const LOG_LEVELS = [...Object.keys(pino.levels.values), 'silent'];

export function createLogger(level = 'info'): Logger {
  return pino({ level, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
}

/** One failed statement fails every field in its batch with the same error, which is worth one line. */
const reported = new WeakSet<object>();

export function reportFailure(logger: Logger, error: unknown): void {
  if (typeof error === 'object' && error !== null) {
    if (reported.has(error)) return;
    reported.add(error);
  }
  const fields = { error: describeError(error) };
  if (isUnavailable(error)) logger.warn(fields, 'A service that the server needs is unavailable');
  else logger.error(fields, 'A request failed');
}
