import { setTimeout as sleep } from 'node:timers/promises';

const RETRY_MS = 250;

/** Waits before another try at a database that is away, and ends early at the signal. */
export async function pauseBeforeRetry(signal: AbortSignal): Promise<void> {
  // Spread out, so that followers do not all come back at once.
  await sleep(RETRY_MS * (1 + Math.random()), undefined, { signal }).catch(() => undefined);
}
