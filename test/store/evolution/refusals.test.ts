import { Follows, Pinned, Stored } from '../../../src/index';
import { entity, extended } from './releases';

const Owner = entity({ age: Stored('int') }, {}, 'Owner');
const field = (x) => entity({ x });
const decimal = (precision, scale) => field(Stored('decimal', { precision, scale }));
const through = async (...classes) => {
  let migrations: any[] = [];
  for (const Class of classes) migrations = await extended(migrations, [Owner, Class]);
  return migrations;
};

test.each([
  [/bigint cannot become int.*retire/, field(Stored('bigint')), field(Stored('int'))],
  [/bigint cannot become float/, field(Stored('bigint')), field(Stored('float'))],
  [/cannot hold every decimal\(8, 2\)/, decimal(8, 2), decimal(8, 3)],
  [/cannot hold every int/, field(Stored('int')), decimal(8, 2)],
  [/may hold B/, field(Stored('enum', { values: ['A', 'B'] })), field(Stored('enum', { values: ['A'] }))],
  [/may hold null/, field(Stored('int', { nullable: true })), field(Stored('int'))],
  [/follows owner cannot become pinned owner/, field(Follows(() => Owner)), field(Pinned(() => Owner))],
  [/validTime cannot change/, entity(), entity({}, { validTime: true })],
  [/column: 'x'.*retired: \['x'\]/, field(Stored('int')), entity()],
  [/Make it nullable, or give it a default/, entity(), field(Stored('int', { default: () => 1 }))],
  [/table: 'item'/, entity(), entity({}, {}, 'Thing')],
  [/is retired/, entity(), entity({ x: Stored('int') }, { retired: ['x'] })],
])('refuses with %s', async (message, from, to) => {
  await expect(through(from, to)).rejects.toThrow(message);
});

test('a retired name cannot return with another type', async () => {
  const steps = [
    field(Stored('int')),
    entity({}, { retired: ['x'] }),
    field(Stored('text', { nullable: true })),
  ];
  await expect(through(...steps)).rejects.toThrow('int cannot become text');
});

test('renaming, or another default, needs no migration', async () => {
  const Renamed = entity({ y: Stored('int', { column: 'x', default: 2 }) }, { table: 'item' }, 'Thing');
  expect(await through(field(Stored('int', { default: 1 })), Renamed)).toHaveLength(1);
});
