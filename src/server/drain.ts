import type { ServerResponse } from 'node:http';
import { HttpError } from './http-error';

/** Counts the requests in flight, so that a stop can wait for them. */
export class Drain {
  private inFlight = 0;
  private onIdle: (() => void) | undefined;

  refuseIfDraining(): void {
    if (this.onIdle)
      throw new HttpError(
        503,
        'UNAVAILABLE',
        'The server is stopping, and did not run this request. Try again.',
      );
  }

  track(response: ServerResponse): void {
    response.on('close', this.hold());
  }

  /** Counts one request, until the function that it gives is called. */
  hold(): () => void {
    this.refuseIfDraining();
    this.inFlight++;
    return this.release;
  }

  /** Refuses new requests and waits for the others. Gives the number that outlasted the wait. */
  async finish(waitMs: number): Promise<number> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.onIdle = resolve;
      if (this.inFlight === 0) resolve();
      else timer = setTimeout(resolve, waitMs);
    });
    clearTimeout(timer);
    return this.inFlight;
  }

  private readonly release = (): void => {
    if (--this.inFlight === 0) this.onIdle?.();
  };
}
