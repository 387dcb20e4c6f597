import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';

const socketUrl = (url: string) => url.replace('http', 'ws');

/** Gives functions that open graphql-ws clients and bare sockets, for the length of a test. */
export function useSockets() {
  const closers: (() => unknown)[] = [];
  afterEach(() => Promise.allSettled(closers.splice(0).map((close) => close())));

  const connect = (url: string, connectionParams: any = {}, options = {}) => {
    const client = createClient({
      url: socketUrl(url),
      webSocketImpl: WebSocket,
      connectionParams,
      retryAttempts: 0,
      ...options,
    });
    closers.push(() => client.dispose());
    const open = (query: string, variables?: any): AsyncIterableIterator<any> =>
      client.iterate({ query, variables });
    /** The first result, or else the errors or the close event. */
    const first = (query: string, variables?: any): Promise<any> =>
      open(query, variables)
        .next()
        .then(
          ({ value }) => value,
          (failure) =>
            Array.isArray(failure) ? { errors: failure } : { code: failure.code, reason: failure.reason },
        );
    return { client, open, first };
  };

  const bare = async (url: string, headers = {}) => {
    const socket = new WebSocket(socketUrl(url), 'graphql-transport-ws', { headers });
    closers.push(() => socket.terminate());
    await once(socket, 'open');
    const send = (message: object) => socket.send(JSON.stringify(message));
    send({ type: 'connection_init' });
    await once(socket, 'message');
    return {
      socket,
      subscribe: (id: string, query: string) => send({ id, type: 'subscribe', payload: { query } }),
    };
  };
  return { connect, bare };
}

export async function take(events: AsyncIterator<any>, count: number) {
  const taken = [];
  while (taken.length < count) taken.push((await events.next()).value);
  return taken;
}

export async function until(condition: () => unknown) {
  while (!(await condition())) await sleep(10);
}

export const range = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, index) => from + index);
