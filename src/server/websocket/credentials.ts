import type { IncomingMessage } from 'node:http';
import { badInput } from '../../model/errors';
import { isPlainObject } from '../../model/json';
import type { Credentials } from '../auth/authenticator';

/** No others, as an authenticator may trust a header that a proxy sets, and no proxy sees these. */
const FROM_PARAMS = new Set(['authorization', 'x-annals-space', 'x-annals-author']);

/** The upgrade's headers, under those in `connectionParams`, which are all that a browser can set. */
export function credentialsOf(upgrade: IncomingMessage, params: Record<string, unknown> = {}): Credentials {
  const headers = { ...upgrade.headers };
  const nested = isPlainObject(params.headers) ? params.headers : {};
  for (const [key, value] of [...Object.entries(nested), ...Object.entries(params)]) {
    const name = key.toLowerCase();
    if (!FROM_PARAMS.has(name) || value == null) continue;
    if (typeof value !== 'string') throw badInput(`Give ${name} in connectionParams as a string.`);
    // This is how Node presents a header that was sent as UTF-8.
    headers[name] = Buffer.from(value).toString('latin1');
  }
  return { headers, socket: upgrade.socket };
}
