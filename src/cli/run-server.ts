import { type Annals, serve, type ServeOptions } from '../index';
import { describeError } from '../server/describe-error';
import { createLogger, type Logger } from '../server/logger';
import { withCleanUp, type Defer } from './run';
import type { Settings } from './settings';

interface Served extends Pick<ServeOptions, 'examples' | 'resolvers'> {
  readonly annals: Annals;
  /** The query that the greeting suggests. */
  readonly query?: string;
}

/** Serves what `open` gives until a signal stops it. */
export function runServer(settings: Settings, open: (defer: Defer) => Promise<Served>): Promise<void> {
  return withCleanUp(async (defer) => {
    const stopped = stopSignal();
    const logger = createLogger(settings.logLevel);
    logCrashes(logger);
    const { annals, query = '{ commit { number at } }', examples, resolvers } = await open(defer);
    const server = await serve(annals, { ...settings.server, examples, resolvers, logger });
    defer(() => server.stop());
    const body = JSON.stringify({ query });
    console.log(
      `Annals is ready at ${server.url}\n\nOpen that in a browser${settings.server.historyBrowser === false ? '' : ', or /history beside it'}, or try:\n  curl ${server.url} -H 'content-type: application/json' -d '${body}'\n`,
    );
    await stopped;
  });
}

/** Resolves at the first SIGINT or SIGTERM. Repeats are ignored, since npm delivers Ctrl-C twice. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
}

/** Node's own report of a crash prints the whole error, with any values that it holds. */
function logCrashes(logger: Logger): void {
  process.on('uncaughtException', (error) => {
    logger.error({ error: describeError(error) }, 'The server crashed');
    process.exit(1);
  });
}
