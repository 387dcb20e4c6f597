import { createSourceEventStream, execute, type ExecutionArgs, type ExecutionResult } from 'graphql';
import type { AnnalsContext } from '../../library/annals';
import { isUnavailable } from '../../store/database-errors';
import { pauseBeforeRetry } from '../../store/feed/pause';
import { blamingVariables } from './errors';

/**
 * A subscription's results. Unlike graphql-js's `subscribe`, it gives each event a context of its own, and
 * resolves an event again if the database went away midway: sent with that error, it would be a gap.
 */
export async function* resultsOf(
  args: ExecutionArgs,
  newContext: () => AnnalsContext,
  signal: AbortSignal,
): AsyncGenerator<ExecutionResult, void> {
  const source = await createSourceEventStream(args);
  if (!(Symbol.asyncIterator in source)) throw blamingVariables(source.errors![0]!);
  const events = source[Symbol.asyncIterator]();
  // The reader of a stream that has been stopped is gone, so there is nobody to tell of a failure.
  const stop = (): void => void events.return?.().catch(() => undefined);
  if (signal.aborted) stop();
  signal.addEventListener('abort', stop);

  for (let event = await events.next(); !event.done; event = await events.next()) {
    for (;;) {
      if (signal.aborted) return;
      const result = await execute({ ...args, rootValue: event.value, contextValue: newContext() });
      if (!result.errors?.some(({ originalError }) => isUnavailable(originalError))) {
        yield result;
        break;
      }
      await pauseBeforeRetry(signal);
    }
  }
}
