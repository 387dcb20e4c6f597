import { RateLimiterMemory } from 'rate-limiter-flexible';
import { limitExceeded, type Limits } from '../model/limits';

export const RATE_WINDOW_SECONDS = 1;

/** Counts one request against a key, and refuses those past the limit. */
export function rateLimit(limits: Limits): (key: string) => Promise<unknown> {
  const limiter = new RateLimiterMemory({ points: limits.requestsPerSecond, duration: RATE_WINDOW_SECONDS });
  return (key) =>
    limiter.consume(key).catch(() => {
      throw limitExceeded(limits, 'requestsPerSecond', 'Wait a second, then try again.');
    });
}
