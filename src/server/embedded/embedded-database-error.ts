/** A failure of the embedded database. Its message is one line, with the cause and the remedy. */
export class EmbeddedDatabaseError extends Error {
  override readonly name = 'EmbeddedDatabaseError';

  constructor(problem: string, remedy: string, options?: ErrorOptions) {
    super(`${problem.replace(/\s+/g, ' ').replace(/[. ]+$/, '')}. ${remedy}`, options);
  }
}

/** Whether a system call failed with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return typeof error === 'object' && error !== null && 'code' in error && codes.includes(String(error.code));
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}
