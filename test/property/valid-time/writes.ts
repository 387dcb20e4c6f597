import fc from 'fast-check';
import type { Content } from '../reference';
import { literal } from '../writes';
import { BOUNDS, INSTANTS, KEYS, type Change, type Type } from './grid';

export type Step = Change[] | 'undo' | 'undo and redo';

const key = fc.constantFrom(...KEYS);
const amount = fc.constantFrom(1, 2, 3);
const target = fc.option(key, { freq: 2 });
const period = fc.constantFrom(
  ...BOUNDS.flatMap((from, n) => [...BOUNDS.slice(n + 1), null].map((to) => ({ from, to }))),
);

const VALUES: Record<Type, Content> = {
  Rate: { amount, code: fc.constantFrom(null, 'x', 'y') },
  Offer: { amount, rate: target },
  Visit: { startsAt: fc.constantFrom(...INSTANTS), rate: target, billed: target, quoted: target },
};

const change = fc
  .tuple(
    fc.constantFrom<Type>('Rate', 'Rate', 'Rate', 'Offer', 'Offer', 'Visit'),
    fc.constantFrom('put', 'put', 'create', 'update', 'update', 'delete', 'delete'),
  )
  .chain(([type, verb]): fc.Arbitrary<Change> =>
    fc.record({
      type: fc.constant(type),
      verb: fc.constant(verb),
      key,
      values: fc.record(VALUES[type], verb === 'update' ? { requiredKeys: [] } : {}),
      valid: type === 'Visit' ? fc.constant(null) : period,
    }),
  );

const step = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(change) },
  { weight: 3, arbitrary: fc.array(change, { minLength: 2, maxLength: 3 }) },
  { weight: 2, arbitrary: fc.constantFrom<Step>('undo', 'undo and redo') },
);

/** A run opens with something to refer to, and with pins that can go stale. */
const always = { from: BOUNDS[0]!, to: null };
const opening: Change[] = [
  ...KEYS.map((key): Change => ({ verb: 'put', type: 'Rate', key, values: { amount: 1 }, valid: always })),
  { verb: 'put', type: 'Offer', key: 'a', values: { amount: 1, rate: 'a' }, valid: always },
  {
    verb: 'put',
    type: 'Visit',
    key: 'a',
    values: { startsAt: BOUNDS[1], billed: 'b', quoted: 'a' },
    valid: null,
  },
];

export const steps = fc
  .array(fc.noBias(step), { minLength: 30, maxLength: 40, size: 'max' })
  .map((rest): Step[] => [opening, ...rest]);

const PAYLOAD = '{ commit { number } outcomes { recordId version valid { from to } } }';

export const undoOf = (number: number) => `mutation { result: revertCommit(number: ${number}) ${PAYLOAD} }`;

export function mutationOf(changes: Change[]): string {
  const calls = changes.map((each) => ({ [each.verb + each.type]: argumentsOf(each) }));
  return `mutation { result: commitChanges(changes: ${literal(calls)}) ${PAYLOAD} }`;
}

function argumentsOf({ verb, type, key, values, valid }: Change): object {
  const input = { ...values };
  for (const field of ['rate', 'billed', 'quoted']) input[field] &&= { id: `Rate:${input[field]}` };
  const given =
    verb === 'create' || verb === 'put'
      ? { key, input }
      : { id: `${type}:${key}`, patch: verb === 'update' ? input : undefined };
  return { ...given, valid: valid ?? undefined };
}
