import { AnnalsError, SetupError } from '../model/errors';
import { EmbeddedDatabaseError } from '../server/embedded/embedded-database-error';
import { limitHeapGrowth } from './heap';
import { isClosedPipe, note } from './output';

/** Registers something to undo when the program ends, however it ends. The last is undone first. */
export type Defer = (cleanUp: () => Promise<void>) => void;

/** Runs a program, cleans up after it, and reports a failure in one line where the cause is known. */
export async function run(program: (defer: Defer) => Promise<void>): Promise<void> {
  limitHeapGrowth();
  await withCleanUp(program).catch(fail);
}

/** Cleans up after some work, and leaves the work's own failure to the caller. */
export async function withCleanUp(work: (defer: Defer) => Promise<void>): Promise<void> {
  const cleanUps: (() => Promise<void>)[] = [];
  try {
    await work((cleanUp) => cleanUps.unshift(cleanUp));
  } finally {
    for (const cleanUp of cleanUps) await cleanUp().catch(fail);
  }
}

/** Reports a failure, and sets the exit code. */
export function fail(error: unknown): void {
  if (isClosedPipe(error)) return;
  // The stack alone: a database error's other properties hold rows and parameters.
  if (isExplained(error)) note(`annals: ${error.message}`);
  else note(error instanceof Error ? (error.stack ?? error.message) : String(error));
  process.exitCode = 1;
}

/** Whether the message says it all, as that of a failed system call does with its path. */
function isExplained(error: unknown): error is Error {
  const known = [SetupError, AnnalsError, EmbeddedDatabaseError].some((kind) => error instanceof kind);
  return known || (error instanceof Error && 'syscall' in error);
}
