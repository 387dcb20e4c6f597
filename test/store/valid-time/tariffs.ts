import { Follows, Pinned, Reverse, Selective, Stored } from '../../../src/index';
import { defineEntity } from '../../model/define-entity';
import type { clientOf } from '../../support/api';

const optional = { nullable: true };
const Desk = defineEntity('Desk', { name: Stored('text') });
const Tariff = defineEntity(
  'Tariff',
  {
    amount: Stored('int'),
    code: Stored('text', { ...optional, unique: true }),
    leases: Reverse((): any => Lease, 'tariff' as never),
  },
  { validTime: true },
);
const Lease = defineEntity(
  'Lease',
  {
    tariff: Follows(() => Tariff, optional),
    desk: Selective(() => Desk, optional),
  },
  { validTime: true },
);
const Booking = defineEntity('Booking', {
  day: Stored('date', optional),
  startsAt: Stored('instant', optional),
  daily: Pinned(() => Tariff, { ...optional, effectiveAt: 'day' }),
  timed: Pinned(() => Tariff, { ...optional, effectiveAt: 'startsAt' }),
  tariff: Follows(() => Tariff, optional),
  loose: Follows(() => Tariff, { ...optional, mayDangle: true }),
});

/** Every kind of relation between entities with valid time (Tariff, Lease) and without (Desk, Booking). */
export const entities = [Desk, Tariff, Lease, Booking];

export const year = (number: number) => `${number}-01-01T00:00:00.000000Z`;

/** The `valid` argument for a period of whole years. */
export const valid = (from: number, to?: number) =>
  `valid: { from: "${year(from)}" ${to ? `to: "${year(to)}"` : ''} }`;

export const putTariff = (key: string, amount: number, more = '', fields = '') =>
  `putTariff(key: "${key}", input: { amount: ${amount} ${fields} } ${more})`;

/** Shorthands that take one field of a query or a mutation. */
export function driver<Client extends ReturnType<typeof clientOf>>(client: Client) {
  const read = async (field: string) => (await client.data(`{ it: ${field} }`)).it;
  const OUTCOMES = 'commit { number at } outcomes { recordId operation version valid { from to } }';
  return {
    ...client,
    read,
    write: async (call: string, selection = OUTCOMES) =>
      (await client.data(`mutation { it: ${call} { ${selection} } }`)).it,
    refused: (call: string) => client.error(`mutation { ${call} { __typename } }`),
    keys: async (list: string) => (await read(`${list} { nodes { key } }`)).nodes.map(({ key }) => key),
    /** A tariff's timeline as "2000-2010: 5". */
    spans: async (key: string, more = '') =>
      (
        await read(
          `tariffTimeline(id: "Tariff:${key}" ${more}) { nodes { valid { from to } record { amount } } }`,
        )
      ).nodes.map(
        ({ valid: { from, to }, record }) => `${from.slice(0, 4)}-${to?.slice(0, 4) ?? ''}: ${record.amount}`,
      ),
  };
}
