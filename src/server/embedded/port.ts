import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import path from 'node:path';
import { type Cluster, HOST } from './cluster';

/** The cluster's last port if that is free, so that URLs outlive a restart, and otherwise any free port. */
export async function choosePort(cluster: Cluster): Promise<number> {
  try {
    const lastOptions = await readFile(path.join(cluster.data, 'postmaster.opts'), 'utf8');
    return await probe(Number(/"port=(\d+)"/.exec(lastOptions)?.[1] ?? 0));
  } catch {
    return probe(0);
  }
}

async function probe(port: number): Promise<number> {
  const server = createServer((socket) => socket.destroy()).listen(port, HOST);
  await once(server, 'listening');
  const bound = (server.address() as AddressInfo).port;
  await once(server.close(), 'close');
  return bound;
}
