import { once } from 'node:events';
import { Client, type ClientConfig } from 'pg';
import { CHANNEL } from './notifier';
import { pauseBeforeRetry } from './pause';

/** Reports the spaces that are notified, on a connection of its own, and reconnects until the signal. */
export async function listen(
  config: ClientConfig,
  onMoved: (space: string) => void,
  signal: AbortSignal,
): Promise<void> {
  while (!signal.aborted) {
    // A pool's options hide their password from a spread.
    const client = new Client({
      ...config,
      password: config.password,
      application_name: 'annals listener',
      keepAlive: true,
    });
    // Every failure has one remedy, a new connection, and the poll stands in meanwhile.
    client.on('error', () => undefined);
    client.on('notification', ({ payload = '' }) => {
      onMoved(payload);
    });
    const ended = once(client, 'end', { signal });
    const listening = client.connect().then(() => client.query(`LISTEN ${CHANNEL}`));
    await Promise.all([ended, listening]).catch(() => undefined);
    // A polite end would wait for a server that may never answer.
    void client.end();
    client.connection.stream.destroy();
    await pauseBeforeRetry(signal);
  }
}
