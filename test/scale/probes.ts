import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export const atPort = (url: string, port: number) => Object.assign(new URL(url), { port: String(port) }).href;

/** Repeats a check until it stops throwing. */
export async function eventually(check: () => Promise<unknown>): Promise<void> {
  for (let left = 300; ; left--) {
    try {
      await check();
      return;
    } catch (error) {
      if (left === 0) throw error;
      await sleep(50);
    }
  }
}

/** A server's metrics, by name and labels. */
export async function scrape(url: string): Promise<Record<string, number>> {
  const text = await (await fetch(new URL('/metrics', url))).text();
  return Object.fromEntries(
    [...text.matchAll(/^(annals\S+) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
}
