import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { blocksOf, ROOT } from '../docs/markdown';
import { run, startServer } from './terminal';

const TUTORIAL_URL = 'http://127.0.0.1:4000/graphql';
const [install, ...steps] = blocksOf('docs/tutorial.md');

let folder: string, project: string, installLog: string;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'annals-package-'));
  project = join(folder, 'shop');
  await run(`npm pack --silent --pack-destination '${folder}'`, ROOT);
  installLog = (await run(install.code, folder)).stderr;
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('every dependency supports this Node', () => {
  expect(installLog).not.toMatch(/EBADENGINE|ERESOLVE/);
});

test('it holds the engine, the pages and their notices, and no tests or clinic', () => {
  const installed = join(project, 'node_modules/annals');
  const files = (readdirSync(installed, { recursive: true }) as string[]).filter(
    (file) => !file.startsWith('node_modules'),
  );
  expect(files).toEqual(expect.arrayContaining(['LICENSE', 'dist/web/graphiql/index.html']));
  expect(files.filter((file) => /clinic|\btests?\b|(?<!\.d)\.ts$/.test(file))).toEqual([]);
  const notices = readFileSync(join(installed, 'dist/web/graphiql/THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices).toMatch(/^graphiql .*^react-dom .*Permission is hereby granted/ms);
});

test('import and require give the same exports, and nothing else is reachable', async () => {
  const script = `import * as imported from 'annals';
    import { createRequire } from 'node:module';
    const required = createRequire(import.meta.url)('annals');
    console.log(JSON.stringify({
      shared: Object.keys(required).filter((name) => imported[name] === required[name]),
      all: Object.keys(required),
      inner: await import('annals/dist/src/store/store.js').catch(({ code }) => code),
    }));`;
  writeFileSync(join(project, 'load.mjs'), script);
  const { shared, all, inner } = JSON.parse((await run('node load.mjs', project)).stdout);
  expect(all).toContain('Annals');
  expect([shared, inner]).toEqual([all, 'ERR_PACKAGE_PATH_NOT_EXPORTED']);
});

test('its declarations compile without skipLibCheck, from ESM and CommonJS', async () => {
  const example = blocksOf('docs/library.md')[0].code;
  const files = ['example.mts', 'example.cts'];
  for (const file of files) writeFileSync(join(project, file), example);
  const flags =
    '--ignoreConfig --noEmit --strict --experimentalDecorators --module nodenext --target es2023 --types node';
  const tsc = `node '${require.resolve('typescript/bin/tsc')}' ${flags} ${files.join(' ')}`;
  const { stdout } = await run(`${tsc} || true`, project);
  // Other packages answer for their own declarations.
  expect(stdout.split('\n').filter((line) => /^(?!node_modules\/(?!annals\/))\S/.test(line))).toEqual([]);
});

test("the tutorial's commands give the output that it shows", async () => {
  let server: Awaited<ReturnType<typeof startServer>> | undefined;
  let output = '';
  try {
    for (const { language, code } of steps) {
      if (language === 'text') {
        expect(output.trim()).toBe(code.trim());
      } else if (language === 'ts') {
        const model = join(project, 'model.ts');
        writeFileSync(model, readFileSync(model, 'utf8').replace(/}\s*$/, `${code}}\n`));
      } else if (code.includes('annals serve')) {
        await server?.stop();
        server = undefined;
        server = await startServer(code, project);
      } else {
        output = (
          await run(
            code.replaceAll(TUTORIAL_URL, () => server!.url),
            project,
          )
        ).stdout;
      }
    }
    const page = await fetch(new URL('/graphiql', server!.url));
    expect([page.status, page.headers.get('content-type')]).toEqual([200, 'text/html; charset=utf-8']);
  } finally {
    await server?.stop();
  }
});
