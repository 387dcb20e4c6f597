import { Readable } from 'node:stream';
import iconv from 'iconv-lite';
import { fromFile } from '../../src/transfer/read-file';
import { ValueReader } from '../../src/transfer/read-value';

/** Feeds one byte at a time, so that every character and line ending is split. */
function rowsIn(content: string | Buffer, options = {}) {
  const bytes = Readable.from([...Buffer.from(content)].map((byte) => Buffer.of(byte)));
  return fromFile(bytes, { key: 'id', ...options })(async ({ rows }) => {
    const all = [];
    for await (const { cells, problem } of rows) all.push(problem ?? [...cells.values()]);
    return all;
  });
}

function read(type: any, cell: string, { pointMayGroup = false, ...spelling }: any = {}) {
  return new ValueReader({ textual: true, pointMayGroup } as any, spelling).read(cell, { type });
}

describe('files as people save them', () => {
  const CLEAN = 'id,name\n007,Café €\nNA,NA\n';

  test.each<[string, string | Buffer]>([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', iconv.encode(CLEAN, 'utf-16le', { addBOM: true })],
    ['UTF-16 with no mark', iconv.encode(CLEAN, 'utf-16be')],
    ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
    ['semicolons', `sep=;\n${CLEAN.replaceAll(',', ';')}`],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['padding', CLEAN.replaceAll(',', ', ')],
    ['a title', `Our 5" disks, by id\n\n${CLEAN}`],
    ['blank rows and mixed line endings', ' ID ,Name\r\n,\r007 ,Café €\n\nNA,NA'],
    ['a trailing delimiter', CLEAN.replaceAll('\n', ',\n')],
    ['JSON', '[{"id":"007","name":"Café €"},\n{"id":"NA","name":"NA"}]'],
    ['JSON Lines', '\ufeff{"id":"007","name":"Café €"}\r\n\r\n{"id":"NA","name":"NA"}'],
  ])('%s', async (_, content) => {
    expect(await rowsIn(content)).toEqual([
      ['007', 'Café €'],
      ['NA', 'NA'],
    ]);
  });

  test('a row of totals is pointed out', async () => {
    const onNote = jest.fn();
    expect(await rowsIn('id,n\na,1\nTotal,1', { onNote })).toHaveLength(2);
    expect(onNote).toHaveBeenCalledWith(expect.stringMatching(/^Line 3 .* totals/));
  });

  test('JSON keeps U+FEFF in text', async () => {
    expect(await rowsIn('{"id":"\ufeffa\\ufeff"}')).toEqual([['\ufeffa\ufeff']]);
  });

  test('another code page is refused until it is named', async () => {
    const file = iconv.encode('id,name\n1,Москва\n', 'windows-1251');
    await expect(rowsIn(file)).rejects.toThrow(/line 2.*--encoding/);
    expect(await rowsIn(file, { encoding: 'windows-1251' })).toEqual([['1', 'Москва']]);
  });

  test.each([
    ['id,name\r\n1,"a\r\nb"\r\n2,"open\r\n3,c', 'Line 4: a quote'],
    ['sku,name\n1,a', '--key'],
    ['[{"id":1},', 'ends in the middle'],
    ['{"id":1}\n{"id":2,"id":3}', /line 2.*given twice/],
    ['PK\x03\x04', 'workbook'],
  ])('%j is refused', (content, message) => expect(rowsIn(content)).rejects.toThrow(message));
});

describe('values', () => {
  test.each<[string, string, unknown, object?]>([
    ['decimal', '1.234,50', '1234.50'],
    ['decimal', '−1\u00a0234,5', '-1234.5'],
    ['decimal', '0,125', '0.125'],
    ['decimal', '1.234', '1.234'],
    ['int', '1,234', 1234, { decimal: '.' }],
    ['bigint', '9007199254740993', '9007199254740993'],
    ['boolean', ' Yes', true],
    ['date', '25/03/2025', '2025-03-25'],
    ['date', 'Tuesday, March 4th, 2025', '2025-03-04'],
    ['date', '03/04/2025 00:00', '2025-04-03', { dateOrder: 'dmy' }],
    ['instant', '1741080600', '2025-03-04T09:30:00.000000Z'],
    ['instant', '1741080600123', '2025-03-04T09:30:00.123000Z'],
    ['instant', 'Tue, 04 Mar 2025 09:30:00 GMT', '2025-03-04T09:30:00.000000Z'],
    ['instant', '2025-07-01 12:30:00.000001 AM', '2025-06-30T22:30:00.000001Z', { timezone: 'Europe/Paris' }],
    ['json', '1.5', 1.5],
  ])('%s %j is %j', (type, cell, value, options = {}) => {
    expect(read(type, cell, options)).toEqual(value);
  });

  test.each<[string, string, string, object?]>([
    ['decimal', '1,234', '--decimal'],
    ['decimal', '1.234', '--decimal', { pointMayGroup: true }],
    ['int', 'NA', 'Expected a number'],
    ['int', '1.0000000000000000001', 'whole number'],
    ['bigint', '9.0072E+15', 'rounded'],
    ['date', '03/04/2025', '--date-order'],
    ['date', '25/03/25', 'four-digit year'],
    ['date', '2025-03-04 09:30', 'time of day'],
    ['instant', '2025-03-04 09:30', '--timezone'],
    ['instant', '2025-03-30 02:30', 'skip or repeat', { timezone: 'Europe/Paris' }],
    ['instant', '2025-10-26 02:30', 'skip or repeat', { timezone: 'Europe/Paris' }],
    ['json', '[9007199254740993]', 'lose digits'],
  ])('%s %j is refused with %j', (type, cell, message, options = {}) => {
    expect(() => read(type, cell, options)).toThrow(message);
  });
});
