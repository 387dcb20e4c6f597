import { isIPv4 } from 'node:net';

/** Whether a name or address, bare or as a URL writes it, can only mean this machine. */
export function isLoopback(host: string): boolean {
  return /^(localhost|::1|\[::1\])$/i.test(host) || (isIPv4(host) && host.startsWith('127.'));
}
