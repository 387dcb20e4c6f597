import { AnnalsError, SetupError } from '../model/errors';
import { describeError } from '../server/describe-error';
import { EmbeddedDatabaseError } from '../server/embedded/embedded-database-error';
import type { Logger } from '../server/logger';

/** Registers something to undo when the program ends, however it ends. The last is undone first. */
export type Defer = (cleanUp: () => Promise<void>) => void;

/** Runs a program, cleans up after it, and reports a failure in one line where the cause is known. */
export async function run(program: (defer: Defer) => Promise<void>): Promise<void> {
  const cleanUps: (() => Promise<void>)[] = [];
  await program((cleanUp) => cleanUps.unshift(cleanUp)).catch(fail);
  for (const cleanUp of cleanUps) await cleanUp().catch(fail);
}

/** Resolves at the first SIGINT or SIGTERM. Repeats are ignored, since npm delivers Ctrl-C twice. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
}

/** Node's own report of a crash prints the whole error, with any values that it holds. */
export function logCrashes(logger: Logger): void {
  process.on('uncaughtException', (error) => {
    logger.error({ error: describeError(error) }, 'The server crashed');
    process.exit(1);
  });
}

function fail(error: unknown): void {
  const known =
    error instanceof SetupError || error instanceof AnnalsError || error instanceof EmbeddedDatabaseError;
  // The stack alone: a database error's other properties hold rows and parameters.
  console.error(known ? `annals: ${error.message}` : error instanceof Error ? error.stack : error);
  process.exitCode = 1;
}
