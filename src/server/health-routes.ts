import type { ServerResponse } from 'node:http';
import type { Annals } from '../library/annals';
import { AnnalsError } from '../model/errors';
import type { Drain } from './drain';
import type { Route } from './router';

const PROBE_MS = 2000;

export const livenessRoute: Route = (_request, response) => {
  sendOk(response);
};

export function readinessRoute({ dataSource }: Annals, drain: Drain): Route {
  // Anyone may ask, so those who ask together share one statement and cannot fill the pool.
  let probe: Promise<unknown> | undefined;
  return async (_request, response) => {
    drain.refuseIfDraining();
    let timer: NodeJS.Timeout | undefined;
    try {
      probe ??= dataSource.query('SELECT 1').finally(() => (probe = undefined));
      await Promise.race([probe, new Promise((_, reject) => (timer = setTimeout(reject, PROBE_MS)))]);
    } catch (cause) {
      throw new AnnalsError('UNAVAILABLE', 'The database does not answer.', {}, { cause });
    } finally {
      clearTimeout(timer);
    }
    sendOk(response);
  };
}

function sendOk(response: ServerResponse): void {
  response.writeHead(200, { 'content-type': 'application/json' });
  response.end('{"status":"ok"}');
}
