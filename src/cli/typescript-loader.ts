import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { register } from 'tsx/cjs/api';
import { SetupError } from '../model/errors';

export type Exports = Readonly<Record<string, unknown>>;
export type Load = (file: string) => Exports;

/** Libraries that keep what decorators declare, or that test classes by identity. */
const SHARED = ['class-validator', 'graphql', 'reflect-metadata', 'type-graphql', 'typeorm'];

const ownRequire = createRequire(__filename);

/** Loads a project's files with no build step. All become CommonJS, so that no library loads twice. */
export function typeScriptLoader(folder: string): Load {
  registerCompiler(folder);
  shareLibraries();
  return (file) => {
    try {
      return ownRequire(file) as Exports;
    } catch (cause) {
      if (cause instanceof SetupError) throw cause;
      throw new SetupError(`Cannot load ${path.relative('.', file)}: ${summarize(cause)}`, { cause });
    }
  };
}

/** tsx takes compiler options only from a file, so it gets one that extends the project's. */
function registerCompiler(folder: string): void {
  const config = {
    extends: [folder, process.cwd()].map((each) => path.join(each, 'tsconfig.json')).find(existsSync),
    compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false },
    include: [path.parse(folder).root, process.cwd(), folder].map((each) => path.join(each, '**/*')),
    exclude: [],
  };
  const temporary = mkdtempSync(path.join(os.tmpdir(), 'annals-'));
  const before = process.env.TSX_TSCONFIG_PATH;
  try {
    process.env.TSX_TSCONFIG_PATH = path.join(temporary, 'tsconfig.json');
    writeFileSync(process.env.TSX_TSCONFIG_PATH, JSON.stringify(config));
    register();
  } catch (cause) {
    throw new SetupError(`Cannot read ${config.extends ?? 'tsconfig.json'}: ${summarize(cause)}`, { cause });
  } finally {
    if (before === undefined) delete process.env.TSX_TSCONFIG_PATH;
    else process.env.TSX_TSCONFIG_PATH = before;
    rmSync(temporary, { recursive: true });
  }
}

/** Gives the project this program's own copies, whichever it has installed. Node 20 has no public hook. */
function shareLibraries(): void {
  const files = new Map(SHARED.map((name) => [name, ownRequire.resolve(name)]));
  files.set('annals', ownRequire.resolve('../index'));
  const loader = Module as unknown as { _resolveFilename: (request: string, ...rest: unknown[]) => string };
  const resolve = loader._resolveFilename.bind(Module);
  loader._resolveFilename = (request, ...rest) => files.get(request) ?? resolve(request, ...rest);
}

function summarize(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/^Transform failed.*\n|\nRequire stack:[^]*/g, '').replace(/\s*\n\s*/g, ' ');
}
