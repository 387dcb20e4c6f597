export type ErrorCode =
  | 'BAD_USER_INPUT'
  | 'NOT_FOUND'
  | 'ALREADY_EXISTS'
  | 'VERSION_CONFLICT'
  | 'UNIQUE_VIOLATION'
  | 'STILL_REFERENCED'
  | 'STALE_REFERENCE'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'LIMIT_EXCEEDED'
  | 'ARCHIVED'
  | 'UNAVAILABLE';

/** A refused read or write. Its message and details are safe to show to the caller. */
export class AnnalsError extends Error {
  override readonly name = 'AnnalsError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: Readonly<Record<string, unknown>> = {},
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  /** graphql-js copies this onto the error that it reports, in whichever server runs the schema. */
  get extensions(): Record<string, unknown> {
    return { ...this.details, code: this.code };
  }
}

/** A mistake in a model or a set-up, found at start. Its message holds the remedy. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

export function badInput(message: string, details?: Record<string, unknown>): AnnalsError {
  return new AnnalsError('BAD_USER_INPUT', message, details);
}

/** Runs a parser that refuses with a `RangeError`, and names the input at fault. */
export function parsing<T>(subject: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof RangeError ? badInput(`${subject}: ${error.message}`) : error;
  }
}
