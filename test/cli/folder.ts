import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { CHECKOUT } from '../support/embedded-sandbox';

const PROGRAM = [
  '--import',
  pathToFileURL(require.resolve('tsx')).href,
  path.join(CHECKOUT, 'src/cli/main.ts'),
];

/** A folder outside the checkout in which to run `annals`. The caller's own settings do not reach it. */
export class Folder {
  constructor(
    readonly env: Record<string, string> = {},
    readonly root = mkdtempSync(path.join(os.tmpdir(), 'annals cli ')),
  ) {}

  read(name: string) {
    return readFileSync(path.join(this.root, name), 'utf8');
  }

  write(name: string, text: string) {
    mkdirSync(path.dirname(path.join(this.root, name)), { recursive: true });
    writeFileSync(path.join(this.root, name), text);
  }

  start(...args: string[]) {
    const { PATH, HOME, TMPDIR } = process.env;
    const env = { PATH, HOME, TMPDIR, TSX_TSCONFIG_PATH: path.join(CHECKOUT, 'tsconfig.json'), ...this.env };
    const child = spawn(process.execPath, [...PROGRAM, ...args], { cwd: this.root, env, detached: true });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].setEncoding('utf8').on('data', (text: string) => (output[stream] += text));
    }
    const ended = once(child, 'close').then(() => ({ code: child.exitCode, ...output }));
    return { child, output, ended };
  }

  run(...args: string[]) {
    return this.start(...args).ended;
  }

  async json(...args: string[]) {
    const result = await this.run(...args, '--json');
    expect(result).toMatchObject({ code: 0, stderr: '' });
    return JSON.parse(result.stdout);
  }

  remove() {
    rmSync(this.root, { recursive: true, force: true });
  }
}

export function modelSource(extraField = '') {
  return `import { Stored, VersionedEntity, VersionedRecord } from 'annals';
import { Query, Resolver } from 'type-graphql';

@VersionedEntity()
class Note extends VersionedRecord {
  @Stored('text') title!: string;
  ${extraField}
}

@Resolver()
class Greeting {
  @Query(() => String) greeting() { return 'hello'; }
}

export const entities = [Note];
export const resolvers = [Greeting];
`;
}
