import { readdirSync } from 'node:fs';
import { CHECKOUT } from '../support/embedded-sandbox';
import { Folder, modelSource } from './folder';

let folder: Folder;
beforeEach(() => (folder = new Folder()));
afterEach(() => folder.remove());

test('init writes a project whose model loads', async () => {
  expect((await folder.run('init', 'My Shop')).stdout).toContain("cd 'My Shop'\n  npm install");
  const manifest = JSON.parse(folder.read('My Shop/package.json'));
  expect(manifest).toMatchObject({ name: 'my-shop', dependencies: { annals: `file:${CHECKOUT}` } });
  expect((await folder.run('schema', '--model', 'My Shop/model.ts')).stdout).toContain('type Note ');
});

test('init keeps what is there', async () => {
  folder.write('package.json', '{\n\t"name": "mine",\n\t"devDependencies": { "typeorm": "1.1.4" }\n}');
  folder.write('model.ts', '// mine');
  expect((await folder.run('init')).stdout).toContain('Kept model.ts');
  expect(folder.read('model.ts')).toBe('// mine');
  expect(folder.read('package.json')).toMatch(/^\{\n\t"name": "mine",/);
  const { dependencies, devDependencies } = JSON.parse(folder.read('package.json'));
  expect(devDependencies).toEqual({ typeorm: '1.1.4' });
  expect(dependencies).toHaveProperty('annals');
  expect(dependencies).not.toHaveProperty('typeorm');
});

test('init writes nothing beside a broken package.json', async () => {
  folder.write('package.json', '{');
  expect(await folder.run('init')).toMatchObject({ code: 1, stderr: expect.stringContaining('not a JSON') });
  expect(readdirSync(folder.root)).toEqual(['package.json']);
});

test("a model loads through its tsconfig's paths, though that leaves decorators off", async () => {
  folder.write('tsconfig.json', '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } }, "files": [] }');
  folder.write('lib/notes.ts', modelSource());
  folder.write('model.ts', "export * from '@/notes';");
  const result = await folder.run('schema');
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(result.stdout).toContain('greeting: String!');
});

test.each([
  [['serv'], 2, /unknown command 'serv' \(Did you mean serve\?\)/],
  [['verify', '--expect', '12'], 2, /a colon and its hash/],
  [['token'], 1, /Set ANNALS_JWT_SECRET/],
  [['log', '--model', 'absent.ts'], 1, /There is no model at .*annals init/],
  [['schema'], 1, /Cannot load model\.ts: .*model\.ts:1:\d+/],
])('%j exits with %i and one line', async (args, code, message) => {
  folder.write('model.ts', 'export class {');
  const result = await folder.run(...args);
  expect(result).toEqual({ code, stdout: '', stderr: expect.stringMatching(/^annals: .*\n$/) });
  expect(result.stderr).toMatch(message);
});

test('init --from writes the model from a file, and prints the import that fits it', async () => {
  folder.write('my data.csv', 'SKU;Unit Price\n007;1,25\n');
  const flags = ['--from', 'my data.csv', '--entity', 'Product', '--key', 'SKU', '--decimal', 'comma'];
  const { stdout } = await folder.run('init', 'shop', ...flags);
  expect(stdout).toContain("npx annals import Product '../my data.csv' --key SKU --decimal ,\n");
  expect(folder.read('shop/model.ts')).toMatch(/export class Product [^]*unitPrice!/);
});
