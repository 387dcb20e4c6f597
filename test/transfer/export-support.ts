import { Writable } from 'node:stream';
import { Follows, Pinned, Selective, Stored } from '../../src/index';
import { exportRecords } from '../../src/transfer/export';
import { defineEntity } from '../model/define-entity';

const optional = { nullable: true };

export const AWKWARD_TEXT = [
  ...[
    '',
    ' ',
    "'",
    "''",
    "'tis",
    "'=1",
    '=1+1',
    '+1',
    '-1',
    '@a',
    '\ta',
    '\ra',
    '\n=1',
    ' =1',
    '＝1',
    '\u3000＠a',
  ],
  ...[
    'NA',
    'null',
    'NULL',
    '007',
    ' padded ',
    'a,b;c\td',
    '"',
    'a\r\nb\rc\nd',
    '\ufeffa',
    '😀é',
    '\\N',
    '1e3',
  ],
];

export const VALUES = {
  text: AWKWARD_TEXT,
  int: [0, -(2 ** 31), 2 ** 31 - 1],
  bigint: ['-9223372036854775808', '9223372036854775807'],
  float: [0, 1.234, Number.MIN_VALUE, -Number.MAX_VALUE, 0.1 + 0.2, 1e21],
  boolean: [false, true],
  decimal: ['1.234', '-0.010', `${'9'.repeat(40)}.${'1'.repeat(40)}`],
  date: ['0001-01-01', '9999-12-31', '2024-03-04'],
  instant: ['0001-01-01T00:00:00.000000Z', '9999-12-31T23:59:59.999999Z'],
  enum: ['A', 'a', 'NA'],
  json: [false, '', 'null', '=1', -5, [], { a: [null, '"\n'] }],
  uuid: ['00000000-0000-0000-0000-000000000000'],
  'text[]': [[], ['', 'NULL', '=1', '{a,"b"}\\']],
};

export const fieldOf = (type: string) => `${type.replace('[]', 's')}Value`;

export const Sample = defineEntity(
  'Sample',
  Object.fromEntries(
    Object.keys(VALUES).map((type: any) => [
      fieldOf(type),
      Stored(type, type === 'enum' ? { ...optional, values: VALUES.enum, enumName: 'Letter' } : optional),
    ]),
  ),
);
export const Item = defineEntity(
  'Item',
  { name: Stored('text'), cost: Stored('int', { ...optional, roles: ['buyer'] } as any) },
  { rule: () => ({ name: { ne: 'secret' } }) },
);
export const Line = defineEntity('Line', {
  followed: Follows(() => Item, optional),
  pinned: Pinned(() => Item, optional),
  chosen: Selective(() => Item, optional),
});
export const Rate = defineEntity('Rate', { amount: Stored('int') }, { validTime: true });
export const entities = [Sample, Item, Line, Rate];

export const year = (number: number) => `${number}-01-01T00:00:00.000000Z`;

/** An export's text. `onChunk` may hold the stream up. */
export async function exported(
  annals,
  session: object,
  entity,
  options = {},
  onChunk = async (_: string) => _ as unknown,
) {
  let text = '';
  const sink = new Writable({
    highWaterMark: 1,
    write(chunk, _, done) {
      text += chunk;
      onChunk(String(chunk)).then(() => done(), done);
    },
  });
  await exportRecords(annals.bind(session), { entity: annals.model.entity(entity), ...options }, sink);
  return text;
}

/** A line pinned to an item that has since moved on, and one that refers to nothing. */
export async function writeLines(session) {
  const { record } = await session.create(Item, { name: 'old' }, { key: '-i' });
  await session.create(Line, { followed: '-i', pinned: '-i', chosen: record }, { key: 'a' });
  await session.create(Line, { chosen: '-i' }, { key: 'b' });
  await session.update(Item, '-i', { name: 'new' });
}

/** A rate whose first version is cut short at both ends: by a correction, and by a scheduled change. */
export async function writeRates(session) {
  await session.put(Rate, 'r', { amount: 1 }, { valid: { from: year(2000) } });
  await session.put(Rate, 'r', { amount: 2 }, { valid: { from: year(2005), to: year(2010) } });
  await session.put(Rate, 'r', { amount: 3 }, { valid: { from: year(2900) } });
}
