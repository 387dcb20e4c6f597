import { AnnalsError } from '../model/errors';

/** SQLSTATE classes that say nothing about the statement: connection, login, resources, shutdown, system. */
const AWAY = /^(08|28|3D|53|57P|58|25006|25P03)/;

/** Gives the failures that a caller can act on their code. The rest pass through, and servers mask them. */
export function translateDatabaseError(error: unknown): unknown {
  const { code = '', severity } = error as { code?: string; severity?: string };
  const options = { cause: error };
  if (severity === undefined || AWAY.test(code)) {
    return new AnnalsError(
      'UNAVAILABLE',
      'The database is unavailable. Try again shortly; a write may or may not have landed.',
      {},
      options,
    );
  }
  if (code === '54000') {
    const message = 'A value is too large to store or index. Keep indexed and unique text under 2,000 bytes.';
    return new AnnalsError('BAD_USER_INPUT', message, {}, options);
  }
  return error;
}

export function isUnavailable(error: unknown): boolean {
  return error instanceof AnnalsError && error.code === 'UNAVAILABLE';
}
