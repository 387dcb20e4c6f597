import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { Pool } from 'undici';
import type { Dataset } from '../data/datasets';
import type { Contender } from '../servers/contenders';
import { launch, type Launched } from './launch';

export interface Operation {
  readonly query: string;
  readonly variables?: object;
}

const REQUEST = { path: '/graphql', method: 'POST', headers: { 'content-type': 'application/json' } };

/** A contender's process, and keep-alive connections to it. */
export class Server {
  #stopped: Promise<number> | undefined;

  private constructor(
    readonly contender: Contender,
    readonly dataset: Dataset,
    readonly startUpMs: number,
    private readonly child: Launched,
    private readonly pool: Pool,
  ) {}

  static async start(contender: Contender, dataset: Dataset): Promise<Server> {
    const started = performance.now();
    const child = launch(contender.command, dataset[contender.role]);
    const [url] = (await Promise.race([
      once(createInterface(child.stdout), 'line'),
      child.peakMegabytes,
    ])) as [string];
    const pool = new Pool(new URL(url).origin, { connections: 32, headersTimeout: 120_000 });
    return new Server(contender, dataset, performance.now() - started, child, pool);
  }

  /**
   * Rejects on an error, and on a null or an empty list, which no operation here should get. It searches the
   * bytes and does not parse them, because it shares the processor with the servers.
   */
  send(operation: Operation): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let status = 0;
      this.pool.dispatch(
        { ...REQUEST, body: JSON.stringify(operation) },
        {
          onRequestStart: () => undefined,
          onResponseStart: (_, code) => (status = code),
          onResponseData: (_, chunk) => chunks.push(chunk),
          onResponseError: (_, error) => reject(error),
          onResponseEnd: () => {
            const body = Buffer.concat(chunks);
            const bad =
              status !== 200 || ['"errors"', 'null', '"nodes":[]'].some((sign) => body.includes(sign));
            if (!bad) return resolve(body);
            const sent = JSON.stringify(operation);
            reject(new Error(`${this.contender.name} answered ${sent} with ${status} ${body.toString()}`));
          },
        },
      );
    });
  }

  /** Resolves with the process's peak memory in megabytes. */
  stop(): Promise<number> {
    return (this.#stopped ??= this.pool.destroy().then(() => {
      this.child.stdin.end();
      return this.child.peakMegabytes;
    }));
  }
}

/** Starts servers one at a time, and stops them however the work ends. */
export async function withServers<T>(
  wanted: readonly (readonly [Contender, Dataset])[],
  work: (...servers: Server[]) => Promise<T>,
): Promise<T> {
  const servers: Server[] = [];
  try {
    for (const [contender, dataset] of wanted) servers.push(await Server.start(contender, dataset));
    return await work(...servers);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}
