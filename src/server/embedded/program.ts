import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import type { Account } from './account';

/** A copy of PostgreSQL, and the account that is able to run it. */
export interface Installation {
  readonly directory: string;
  readonly account: Account | undefined;
}

type Program = 'initdb' | 'pg_ctl' | 'postgres';

export function programPath({ directory }: Installation, program: Program): string {
  return path.join(directory, 'bin', process.platform === 'win32' ? `${program}.exe` : program);
}

export function spawnOptions({ account }: Installation, data?: string): SpawnOptions {
  // PG* variables would redirect the programs, and the server has no use for the caller's secrets.
  const inherited = Object.entries(process.env).filter(([name]) =>
    /^(path|systemroot|comspec|temp|tmp|ld_library_path)$/i.test(name),
  );
  return {
    ...account,
    cwd: data,
    env: {
      ...Object.fromEntries(inherited),
      LC_ALL: 'C',
      TZ: 'UTC',
      // The account may be unable to walk down to the data, as under root's 0700 home. A child enters its
      // working directory before it gives up root, and this link leads there without passing the ancestors.
      PGDATA: account ? '/proc/self/cwd' : data,
    },
    // In a process group of its own, PostgreSQL does not get the terminal's Ctrl-C.
    detached: true,
    windowsHide: true,
  };
}

/** Runs a program to its end. A failure carries the program's own complaint. */
export async function runProgram(
  installation: Installation,
  program: Program,
  args: string[],
  { data, input }: { data?: string; input?: string } = {},
): Promise<void> {
  const child = spawn(programPath(installation, program), args, {
    ...spawnOptions(installation, data),
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  await once(child, 'spawn');
  // A program that exits before reading breaks the pipe; its exit status tells the real cause.
  child.stdin.on('error', () => undefined).end(input);
  const [output] = await Promise.all([text(child.stderr), once(child, 'close')]);
  if (child.exitCode !== 0) {
    throw new Error(complaintIn(output) ?? `${program} ended with ${child.signalCode ?? child.exitCode!}`);
  }
}

/** The line of PostgreSQL's output that says why it gave up. */
export function complaintIn(output: string): string | undefined {
  return /(?:FATAL|PANIC|error):\s+(.+)/.exec(output)?.[1] ?? output.trim().split('\n').findLast(Boolean);
}
