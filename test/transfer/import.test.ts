import { Client } from 'pg';
import { Pinned, Stored, VersionedEntity, VersionedRecord } from '../../src/index';
import { fromTable } from '../../src/transfer/read-table';
import { useApi } from '../support/api';
import { transferOf } from './import-support';

@VersionedEntity()
class Maker extends VersionedRecord {
  @Stored('text') name!: string;
}

@VersionedEntity()
class Item extends VersionedRecord {
  @Stored('text', { nullable: true }) name!: any;
  @Stored('decimal', { nullable: true }) unitPrice!: any;
  @Stored('instant', { nullable: true }) seen!: any;
  @Stored('json', { nullable: true }) extra!: any;
  @Stored('text[]', { nullable: true }) labels!: any;
  @Pinned(() => Maker, { nullable: true }) maker!: any;
}

@VersionedEntity({ validTime: true })
class Rate extends VersionedRecord {
  @Stored('int') amount!: number;
}

const api = useApi({ entities: [Maker, Item, Rate] });
const open = (name: string, space = api.space().name) => transferOf(api.annals, space, name);

test('writes only changes, and a sync deletes the rest', async () => {
  const { load, records } = open('Item');
  const file = 'SKU;Title;UNIT PRICE;Junk\n007;NA;1,50;x\nb;B;2;y\n';
  const options = { key: 'sku', map: [['title', 'name']], ignore: ['junk'] };
  expect(await load(file, { ...options, dryRun: true })).toMatchObject({ created: 2 });
  expect(await records()).toEqual([]);
  expect(await load(file, options)).toMatchObject({ created: 2, commit: { number: 1 } });
  expect(await load(file, options)).toMatchObject({ unchanged: 2, commit: null });
  await expect(load('', { sync: true })).rejects.toThrow('no rows');
  expect(await load('key\n007', { sync: true })).toMatchObject({ deleted: 1, unchanged: 1 });
  expect(await records()).toMatchObject([{ key: '007', name: 'NA', unitPrice: '1.50' }]);
});

test.each([
  ['key,nme\na,b', /"nme" matches no field.*"name".*--map.*--ignore/],
  ['key,name,Name\na,b,c', 'both give name'],
  ['key,name\na,b\na,c', /Line 3.*duplicate of line 2/],
  ['[{"key":"a"},{"key":"a"}]', /Row 2.*duplicate of row 1/],
  ['key,name\na,b\nkey,name', /Line 3.*repeats the header/],
  ['key,makerVersion\na,1', 'without a key'],
  [
    'key,seen\r\nok,\r\n"a\r\nb",2025-03-04 09:30\r\n,2025-03-04T09:30Z\r\nc\r\n',
    /^Line 3: column "seen" has "2025-03-04 09:30".*--timezone.*\nLine 5.*blank.*\nLine 6.*--allow-ragged/,
  ],
])('%j is refused, and nothing is written', async (file, message) => {
  const { load, records } = open('Item');
  await expect(load(file)).rejects.toThrow(message);
  expect(await records()).toEqual([]);
});

test.each(['csv', 'jsonl'])('importing a %s export changes nothing', async (format) => {
  const { name, session } = api.space();
  const texts = [' a ', '=1+1', "'=", '', 'x\r\ny\n', '007', '\ufeffé\ufffd', '"'];
  await session.commitChanges((changes) => changes.put(Maker, 'm', { name: 'Old' }));
  await session.commitChanges((changes) => {
    for (const text of texts) {
      changes.put(Item, `${text}k `, {
        name: text,
        extra: text,
        labels: [text],
        unitPrice: '-1.250',
        maker: 'm',
      });
    }
  });
  await session.commitChanges((changes) => changes.put(Maker, 'm', { name: 'New' }));
  const { load, exported } = open('Item', name);
  expect(await load(await exported({ format }), { sync: true })).toMatchObject({
    commit: null,
    unchanged: 8,
  });
  await expect(load(await exported({ format, history: true }))).rejects.toThrow('whole history');
});

test('takes valid periods from columns', async () => {
  const { load, records } = open('Rate');
  const file = 'key,amount,Start,End\nr,1,2024-01-01,2025-01-01\nr,2,2025-01-01,\n';
  await load(file, { validFrom: 'Start', validTo: 'End', timezone: 'UTC' });
  expect(await records({ validAt: '2024-06-01T00:00:00Z' })).toMatchObject([
    { amount: 1, validTo: '2025-01-01T00:00:00.000000Z' },
  ]);
  expect(await records()).toMatchObject([{ amount: 2, validTo: null }]);
});

test('adopts a table exactly, whatever its name', async () => {
  const { ownerUrl } = api.database;
  const client = new Client(ownerUrl);
  await client.connect();
  await client.query(`CREATE TABLE annals."Old ""x"";" AS SELECT 9007199254740993 AS id,
    12345678901234567890.120 AS unit_price, timestamptz '2025-03-04 09:30:00.000001+01' AS seen,
    ARRAY['a,b'] AS labels, jsonb '{"a":[1.5]}' AS extra`);
  await client.end();
  const { from, records } = open('Item');
  await from(fromTable('annals.Old "x";', ownerUrl), { key: 'id' });
  expect(await records()).toMatchObject([
    {
      key: '9007199254740993',
      unitPrice: '12345678901234567890.120',
      seen: '2025-03-04T08:30:00.000001Z',
      labels: ['a,b'],
      extra: { a: [1.5] },
    },
  ]);
  await expect(from(fromTable('absent', api.annals.dataSource))).rejects.toThrow('no table "absent"');
});
