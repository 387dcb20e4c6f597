import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { transformSync } from 'esbuild';
import * as annals from '../../src/index';
import { Model } from '../../src/model/model';
import { importRows } from '../../src/transfer/import-rows';
import { inferModelSource } from '../../src/transfer/infer-model';
import { fromFile } from '../../src/transfer/read-file';

const folder = mkdtempSync(path.join(tmpdir(), 'annals-infer-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Infers a model, runs its source, and reads the same file with it. */
async function infer(content: string) {
  const file = path.join(folder, 'data');
  writeFileSync(file, content);
  const source = await inferModelSource(file, { entity: 'Thing', key: 'sku' });
  const tsconfigRaw = { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } };
  const module: any = {};
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs', tsconfigRaw });
  new Function('module', 'require', code)(module, () => annals);
  const entity = new Model([module.exports.Thing]).entity('Thing');
  const rows: object[] = [];
  await fromFile(file, { key: 'sku' })(async (opened) => {
    for await (const { values } of importRows(opened, { entity, key: 'sku' })) rows.push(values);
  });
  return { source, rows, types: entity.fields.map((field: any) => field.type) };
}

test('chooses only types that every cell fits', async () => {
  const { source, types } = await infer(`sku,a,b,c,d,e,f,g,h,i
1,1,007,1,1.50,yes,2025-03-04,2025-03-04T09:30Z,03/04/2025,1
2,,12,NA,2,No,5 May 2025,2025-03-04T09:30Z,25/04/2025,3000000000`);
  expect(types.join(' ')).toBe('int text text decimal boolean date instant text bigint');
  expect(source).toContain('a!: number | null');
  expect(source).toContain('--date-order');
});

test('keeps the types of JSON', async () => {
  const { rows } = await infer('[{"sku":1,"a":"12","b":9007199254740993,"c":["x"],"d":{"e":1}}]');
  expect(rows).toEqual([{ a: '12', b: '9007199254740993', c: ['x'], d: { e: 1 } }]);
});

test('any header gives a field that its column then matches', async () => {
  const headers = [
    'id',
    'key',
    'Name',
    'name',
    'name',
    '2024 €',
    '名前',
    '%',
    'constructor',
    'Valid From',
    "it's\n*/\\",
    '',
    'SKU',
    'x'.repeat(80),
  ];
  const cells = headers.map((_, index) => `v${index}`);
  const { rows } = await infer(`sku,${headers.map((header) => `"${header}"`)}\n1,${cells}`);
  expect(Object.values(rows[0]!).sort()).toEqual(cells.sort());
});
