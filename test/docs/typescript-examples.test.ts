import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { buildAnnalsSchema, VersionedRecord } from '../../src/index';
import { createDatabase } from '../support/database';
import { blocksOf, PAGES, ROOT } from './markdown';

// A block that starts with its imports is a whole module.
const modules = PAGES.flatMap(blocksOf).filter(
  ({ language, code }) => language === 'ts' && code.startsWith('import'),
);

let folder: string;
const fileOf = ({ page, line }: (typeof modules)[number]) =>
  join(folder, `${page.replace(/\W/g, '-')}-${line}.ts`);

beforeAll(() => {
  mkdirSync(join(ROOT, 'coverage'), { recursive: true });
  folder = mkdtempSync(join(ROOT, 'coverage/examples-'));
  for (const block of modules)
    writeFileSync(fileOf(block), block.code.replaceAll("'annals'", "'../../src/index'"));
  const config = {
    extends: '../../tsconfig.json',
    compilerOptions: { noEmit: true, rootDir: '../..' },
    include: ['.'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
});
afterAll(() => rmSync(folder, { recursive: true }));

test('the examples compile in strict mode', async () => {
  const tsc = promisify(execFile)(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', folder]);
  expect(await tsc.catch((error) => error)).toMatchObject({ stdout: '', stderr: '' });
});

test.each(modules.filter(({ code }) => code.includes('\nexport class')))(
  'the model at $page:$line builds',
  (block) => {
    const entities: any[] = Object.values(jest.requireActual(fileOf(block)));
    const schema = buildAnnalsSchema({
      entities: entities.filter((each) => each.prototype instanceof VersionedRecord),
    });
    expect(schema.getType(entities[0].name)).toBeDefined();
  },
);

test("the library's example returns what it says", async () => {
  const block = modules.find(({ page }) => page === 'docs/library.md')!;
  const database = await createDatabase();
  try {
    const { main } = jest.requireActual(fileOf(block));
    expect(JSON.stringify(await main(database.ownerUrl))).toBe(/return .*; \/\/ (.*)/.exec(block.code)![1]);
  } finally {
    await database.drop();
  }
});
