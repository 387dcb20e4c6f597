import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { writeWholeFile } from '../../src/transfer/export-file';
import { fromSpreadsheetText, toSpreadsheetText } from '../../src/transfer/spreadsheet-text';
import { useApi } from '../support/api';
import { entities, exported, Item, Line, Rate, Sample, writeLines, writeRates, year } from './export-support';

const api = useApi({ entities });
let space: string, session;
beforeEach(() => void ({ name: space, session } = api.space()));
const text = (entity, options?: object, onChunk?) =>
  exported(api.annals, { space }, entity, options, onChunk);
const rows = async (entity, options?: object, onChunk?): Promise<any[]> =>
  parse(await text(entity, options, onChunk), { columns: true });

test('no cell starts a formula, and every text comes back', () => {
  const unit = fc.constantFrom(..."'=+-@＝＋ \t\r\n\u3000a");
  fc.assert(
    fc.property(fc.option(fc.string({ unit, maxLength: 5 })), (value) => {
      const cell = toSpreadsheetText(value);
      expect(cell.normalize('NFKC')).not.toMatch(/^[\t\r]|^\s*[=+\-@]/);
      expect(fromSpreadsheetText(cell)).toBe(value);
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect([null, '', "'tis", "'=1"].map(toSpreadsheetText)).toEqual(['', "'", "'tis", "''=1"]);
});

test('CSV guards text and keys but not numbers, and JSON Lines guards nothing', async () => {
  const values = { textValue: '-1', intValue: -1, decimalValue: '-0.10', jsonValue: 'a', textsValue: ['b'] };
  await session.put(Sample, '=k', values);
  expect(await rows(Sample)).toMatchObject([
    {
      key: "'=k",
      textValue: "'-1",
      intValue: '-1',
      decimalValue: '-0.10',
      jsonValue: '"a"',
      textsValue: '["b"]',
      dateValue: '',
    },
  ]);
  expect(JSON.parse(await text(Sample, { format: 'jsonl' }))).toMatchObject({
    key: '=k',
    ...values,
    dateValue: null,
  });
});

test('a relation is its key, and its version where it can pin', async () => {
  await writeLines(session);
  expect(await text(Line)).toBe(
    "key,followed,pinned,pinnedVersion,chosen,chosenVersion\na,'-i,'-i,1,'-i,1\nb,,,,'-i,\n",
  );
});

test('the period is that of the span in force', async () => {
  await writeRates(session);
  const at = async (options) => Object.values((await rows(Rate, options))[0]);
  expect(await at({})).toEqual(['r', '1', year(2010), year(2900)]);
  expect(await at({ validAt: year(2006) })).toEqual(['r', '2', year(2005), year(2010)]);
  expect(await at({ asOf: 1, validAt: year(2006) })).toEqual(['r', '1', year(2000), '']);
  expect(await text(Rate, { validAt: year(1999) })).toBe('key,amount,validFrom,validTo\n');
});

test('a history has every version up to a point, with its commit', async () => {
  const ann = api.annals.session({ space, author: '@ann' });
  const { commit } = await ann.put(Item, 'b', { name: 'B' }, { reason: '=why' });
  await ann.put(Item, 'a', { name: 'A' });
  await ann.delete(Item, 'b');
  expect(await rows(Item, { history: true })).toMatchObject([
    {
      key: 'b',
      name: 'B',
      _version: '1',
      _operation: 'CREATE',
      _commit: '1',
      _at: commit!.at,
      _author: "'@ann",
      _reason: "'=why",
    },
    { key: 'a', _commit: '2' },
    { key: 'b', name: '', _version: '2', _operation: 'DELETE' },
  ]);
  expect(await rows(Item, { history: true, asOf: 2 })).toHaveLength(2);
  await expect(text(Rate, { history: true, validAt: year(2000) })).rejects.toThrow(
    'Leave out the valid time',
  );
});

test.each([false, true])('it holds only what the caller may see (history: %s)', async (history) => {
  await session.put(Item, 'a', { name: 'open', cost: 5 });
  await session.put(Item, 'b', { name: 'secret' });
  const as = (roles) =>
    exported(api.annals, { space, caller: { roles, spaces: [space] } }, Item, { history });
  const seen: any[] = parse(await as(['reader']), { columns: true });
  expect(seen).toMatchObject([{ key: 'a', name: 'open' }]);
  expect(seen[0]).not.toHaveProperty('cost');
  await expect(as([])).rejects.toMatchObject({ code: 'FORBIDDEN' });
});

test.each([false, true])(
  'it waits for a slow destination, and sees one state (history: %s)',
  async (history) => {
    const keys = Array.from({ length: 3000 }, (_, index) => String(10_000 + index));
    await session.commitChanges((changes) =>
      keys.forEach((key) => changes.put(Item, key, { name: 'before' })),
    );
    let handed = 0;
    const whileHeld: number[] = [];
    const all = await rows(Item, { history, onProgress: (count) => (handed = count) }, async () => {
      await session.delete(Item, keys.at(-1 - whileHeld.length));
      await session.put(Item, `9${whileHeld.length}`, { name: 'after' });
      whileHeld.push(handed);
    });
    expect(all.map(({ key, name }) => key + name)).toEqual(keys.map((key) => `${key}before`));
    expect(whileHeld.slice(0, 4)).toEqual([0, 0, 1000, 2000]);
  },
);

test('a file is written whole or not at all, and keeps its mode', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'annals-export-'));
  const file = join(folder, 'out.csv');
  async function* failing() {
    yield 'half';
    throw new Error('lost');
  }
  try {
    writeFileSync(file, 'old', { mode: 0o600 });
    await expect(writeWholeFile(file, (stream) => pipeline(failing, stream))).rejects.toThrow('lost');
    expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['out.csv'], 'old']);
    await writeWholeFile(file, (stream) => pipeline(['new'], stream));
    expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['new', 0o600]);
    await expect(writeWholeFile(join(folder, 'no/out.csv'), jest.fn())).rejects.toThrow('its folder exists');
    await expect(writeWholeFile(folder, jest.fn())).rejects.toThrow('not a regular file');
  } finally {
    rmSync(folder, { recursive: true });
  }
});
