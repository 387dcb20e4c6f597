import { setMaxListeners } from 'node:events';
import type { WebSocket } from 'ws';
import type { Limits } from '../../model/limits';

const MAX_REASON_BYTES = 123;
const MAX_TIMER_MS = 2 ** 31 - 1;
const CLOSE_GRACE_MS = 1000;

/** One client's socket. It is cut off when the client stops reading, or stops answering pings. */
export class Peer {
  private readonly ending = new AbortController();
  /** Comes as soon as either side begins to close. */
  readonly ended: AbortSignal = this.ending.signal;
  readonly closed: Promise<void>;
  private deadline: NodeJS.Timeout | undefined;

  constructor(
    private readonly socket: WebSocket,
    private readonly limits: Limits,
  ) {
    setMaxListeners(0, this.ended);
    // A ping queues behind the results, so a client that has stopped reading misses it too.
    let answered = true;
    const beat = (): void => {
      if (answered) socket.ping();
      else socket.terminate();
      answered = false;
    };
    const pings = setInterval(beat, Math.min(limits.socketPingMs, MAX_TIMER_MS));
    socket.on('pong', () => (answered = true));
    socket.on('ping', () => {
      this.cutOffIfBehind();
    });
    // These are the client's faults, such as a message that is too large, and ws closes with their code.
    socket.on('error', () => undefined);
    this.closed = new Promise((resolve) => {
      socket.once('close', () => {
        clearInterval(pings);
        clearTimeout(this.deadline);
        this.ending.abort();
        resolve();
      });
    });
  }

  /** Resolves when the network has taken the message, which is what paces a subscription. */
  send(message: string): Promise<void> {
    this.cutOffIfBehind();
    return new Promise((resolve) => {
      this.socket.send(message, (error) => {
        if (error) this.ending.abort();
        resolve();
      });
    });
  }

  close(code: number | undefined, reason = ''): void {
    if (this.ended.aborted) return;
    const bytes = Buffer.alloc(MAX_REASON_BYTES);
    this.socket.close(code, bytes.subarray(0, bytes.write(reason)));
    this.ending.abort();
    clearTimeout(this.deadline);
    this.deadline = setTimeout(() => {
      this.socket.terminate();
    }, CLOSE_GRACE_MS);
  }

  closeAt(time: Date, code: number, reason: string): void {
    if (this.ended.aborted) return;
    const left = time.getTime() - Date.now();
    if (left > 0) {
      const wait = Math.min(left, MAX_TIMER_MS);
      this.deadline = setTimeout(this.closeAt.bind(this, time, code, reason), wait);
    } else this.close(code, reason);
  }

  private cutOffIfBehind(): void {
    if (this.socket.bufferedAmount > this.limits.socketBufferBytes) this.socket.terminate();
  }
}
