import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';

/** A user's environment: without what `npm run` adds, and without settings that would lead to another database. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_(registry|cache|userconfig))|ANNALS_|(DATABASE_URL|HOST|NODE_ENV|INIT_CWD)$)/.test(
          name,
        ),
    ),
  ),
  PATH: process.env.PATH!.replace(/[^:]*node_modules\/\.bin:(?=.*\/node-gyp-bin:)/g, ''),
  PORT: '0',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

/** Runs a script, and stops at its first failure. */
export function run(script: string, cwd: string) {
  return promisify(execFile)('bash', ['-ec', script], { cwd, env }).catch((error) => {
    throw new Error(`${error.message}${error.stdout}`);
  });
}

/** Starts a command that prints a URL. `stop` is Ctrl-C, and waits until all its processes have ended. */
export async function startServer(command: string, cwd: string) {
  const child = spawn('bash', ['-c', command], { cwd, env, detached: true });
  const closed = once(child, 'close');
  let output = '';
  child.stderr.on('data', (chunk) => (output += chunk));
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      const ready = /ready at (\S+)\n/.exec((output += chunk));
      if (ready) resolve(ready[1]);
    });
    void closed.then(() => reject(new Error(`The server ended early:\n${output}`)));
  });
  return {
    url,
    async stop() {
      process.kill(-child.pid!, 'SIGINT');
      await closed;
    },
  };
}
