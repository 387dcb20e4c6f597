import { Follows, Pinned, Selective, Stored } from '../../../src/index';
import { defineEntity } from '../../model/define-entity';
import type { Api } from '../../support/api';
import { sql } from '../../support/sql';

const optional = { nullable: true };
export const VALUES = {
  text: ' \'"\\\n😀\u2028',
  int: -7,
  bigint: '9223372036854775807',
  float: 1e21,
  boolean: false,
  decimal: '-0.010',
  date: '2024-02-29',
  instant: '0001-01-01T00:00:00.000001Z',
  enum: 'A',
  json: { b: [1e308, null, 5e-324], 10: 'x', 9: true, é: {} },
  uuid: 'ffffffff-ffff-ffff-ffff-ffffffffffff',
  'text[]': ['', 'NULL', '{a,"b"}\\'],
};
const nameOf = (type: string) => `a${type.replace('[]', 's')}`;

export const Item: any = defineEntity('Item', { name: Stored('text'), size: Stored('int', optional) });
export const Rate: any = defineEntity('Rate', { amount: Stored('int') }, { validTime: true });
export const Sample: any = defineEntity('Sample', {
  ...Object.fromEntries(
    Object.keys(VALUES).map((type) => [
      nameOf(type),
      Stored(type as any, { ...optional, ...(type === 'enum' && { values: ['A'], enumName: 'Letter' }) }),
    ]),
  ),
  followed: Follows(() => Item, optional),
  pinned: Pinned(() => Item, optional),
  chosen: Selective(() => Item, optional),
});
export const entities = [Item, Rate, Sample];

export const years = (from: number, to?: number) => ({
  valid: { from: `${from}-01-01T00:00:00Z`, to: to ? `${to}-01-01T00:00:00Z` : undefined },
});

/** Runs statements as a superuser with triggers off. `$S` stands for the condition on the space. */
export const tamper = (api: Api, space: string, statements: string) =>
  sql(
    api.database.superuserUrl,
    `SET session_replication_role = replica; SET search_path = annals;
     ${statements.replaceAll('$S', `space = '${space}'`).replaceAll('$N', `'${space}'`)}`,
  );

/** Nine commits of fifteen versions, with every column type, valid time, deletions and an erasure. */
export async function ledger(api: Api) {
  const space = api.space();
  const session: any = space.session;
  await session.commitChanges(
    (changes) => {
      for (const key of ['a', 'b', 'gone', 'secret']) changes.put(Item, key, { name: key });
      changes.put(Rate, 'r', { amount: 1 }, years(2000));
    },
    { reason: 'Opening "é"', metadata: { z: 1, a: [null] } },
  );
  await session.update(Item, 'a', { name: 'a2', size: 2 });
  await session.put(Rate, 'r', { amount: 2 }, years(2005, 2010));
  await session.delete(Rate, 'r', years(2015, 2020));
  await session.commitChanges((changes) => {
    const values = Object.entries(VALUES).map(([type, value]) => [nameOf(type), value]);
    changes.put(Sample, 'full', Object.fromEntries(values));
    changes.put(Sample, 'scalar', { ajson: 5 });
  });
  await session.delete(Item, 'gone');
  await session.erase('Item:secret', { reason: 'Asked' });
  await session.put(Item, 'secret', { name: 'again' });
  await session.commitChanges((changes) => {
    changes.update(Item, 'b', { size: 3 });
    changes.put(Sample, 'linked', { followed: 'a', pinned: 'a', chosen: 'a' });
  });
  await session.createTag('end');
  return { ...space, session, tamper: (statements: string) => tamper(api, space.name, statements) };
}
