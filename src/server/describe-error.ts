import { SetupError } from '../model/errors';
import { isUnavailable } from '../store/database-errors';

/** What PostgreSQL and Node say about a failure by naming things, and never by quoting data. */
const NAMES = [
  'code',
  'severity',
  'schema',
  'table',
  'column',
  'dataType',
  'constraint',
  'routine',
  'syscall',
];
const MAX_CAUSES = 4;

/**
 * An error as a log may hold it: its kind and its place. Messages quote values, as do PostgreSQL's `detail`
 * and `where`, so this lists what may stay rather than what must go.
 */
export function describeError(error: unknown, causes = MAX_CAUSES): object {
  if (typeof error !== 'object' || error === null) return { type: typeof error };
  const fields = error as Record<string, unknown>;
  const names = NAMES.filter((name) => typeof fields[name] === 'string' && /^\w{1,63}$/.test(fields[name]));
  return {
    type: (error.constructor as { name: string } | undefined)?.name,
    message: error instanceof SetupError || isUnavailable(error) ? fields.message : undefined,
    ...Object.fromEntries(names.map((name) => [name, fields[name]])),
    stack: framesOf(fields),
    cause: fields.cause !== undefined && causes > 0 ? describeError(fields.cause, causes - 1) : undefined,
  };
}

/** A stack opens with the message, whose own lines may look like frames. */
function framesOf({ stack, message }: Record<string, unknown>): string[] | undefined {
  if (typeof stack !== 'string' || typeof message !== 'string' || !stack.includes(message)) return undefined;
  const frames = stack.slice(stack.indexOf(message) + message.length).match(/(?<=^ {4}at ).+/gm);
  return frames ?? undefined;
}
