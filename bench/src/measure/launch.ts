import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';

export interface Launched {
  readonly stdin: Writable;
  readonly stdout: Readable;
  /** Settles when the process ends, and rejects if it failed. */
  readonly peakMegabytes: Promise<number>;
}

/** Runs a script on this same Node. It inherits no ANNALS_ settings, so that the defaults are what is measured. */
export function launch(command: readonly string[], databaseUrl: string): Launched {
  const child = spawn(process.execPath, ['--require', require.resolve('./report-memory'), ...command], {
    env: {
      PATH: process.env.PATH,
      NODE_ENV: 'production',
      GRAPHILE_ENV: 'production',
      DATABASE_URL: databaseUrl,
    },
    stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
  });
  const peakMegabytes = Promise.all([text(child.stdio[3] as Readable), once(child, 'exit')]).then(
    ([peak]) => {
      if (child.exitCode !== 0) throw new Error(`${command.join(' ')} failed. Its output is above.`);
      return (Number(peak) * 1024) / 1e6;
    },
  );
  return { stdin: child.stdin!, stdout: child.stdout!, peakMegabytes };
}
