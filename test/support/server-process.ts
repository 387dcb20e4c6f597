import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CHECKOUT, end } from './embedded-sandbox';

type Env = Record<string, string>;

/** Runs the start program as a terminal's job, on a free port. The caller's own settings do not reach it. */
export function spawnServer(env: Env, program = 'src/cli/start.ts') {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(ANNALS_|DATABASE_URL$|HOST$)/.test(name),
  );
  const child = spawn(process.execPath, ['--import', 'tsx', program], {
    cwd: CHECKOUT,
    env: { ...Object.fromEntries(inherited), PORT: '0', ...env },
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => (output[stream] += text));
  }
  const closed = once(child, 'close');
  return {
    output,
    /** Its URL once it is ready, or undefined if it ends first. */
    ready: new Promise<string | undefined>((resolve) => {
      child.stdout.on('data', () => {
        const url = /(http:\S+\/graphql)\s/.exec(output.stdout)?.[1];
        if (url) resolve(url);
      });
      void closed.then(() => resolve(undefined));
    }),
    /** Ctrl-C. Gives the exit code. */
    stop: () => end(child, 'SIGINT'),
    /** SIGTERM. Gives the exit code, once all of the output is in. */
    terminate: () => end(child, 'SIGTERM').then((code) => closed.then(() => code)),
    /** kill -9. */
    kill: () => end(child, 'SIGKILL'),
  };
}

/** A server process that is ready for requests. */
export async function startServer(env: Env, program?: string) {
  const { ready, ...server } = spawnServer(env, program);
  const url = await ready;
  if (!url) throw new Error(`The server did not start:\n${server.output.stderr}`);
  return { url, ...server };
}

export type ServerProcess = Awaited<ReturnType<typeof startServer>>;

/** The exit code and output of a start that must fail. */
export async function failedStart(env: Env) {
  const server = spawnServer(env);
  const url = await server.ready;
  const code = await server.stop();
  if (url) throw new Error(`Expected a failure, but the server started at ${url}.`);
  return { code, ...server.output };
}
