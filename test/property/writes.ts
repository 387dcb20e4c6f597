import fc from 'fast-check';
import { TARGETS, type Change, type Content, type Type, type Write } from './reference';

// Few keys and values, so that writes meet.
export const KEYS = ['a', 'b', 'c'];
const key = fc.constantFrom(...KEYS);
const rank = fc.constantFrom(1, 2, 3);
const orNull = <T>(value: fc.Arbitrary<T>) => fc.option(value, { freq: 4 });
const follow = fc.record({ key });
const exact = fc.record({ key, version: fc.constantFrom(1, 1, 2, 3), allowStale: fc.boolean() });

const VALUES: Record<Type, fc.Arbitrary<Content>> = {
  Author: fc.record({ name: orNull(fc.constantFrom('Ann', 'ann', 'Åsa', '')), rank }, { requiredKeys: [] }),
  Book: fc.record(
    {
      rank: orNull(rank),
      writer: orNull(follow),
      signer: orNull(fc.oneof(follow, exact)),
      editor: orNull(fc.oneof(follow, exact, fc.record({ key, pin: fc.constant(true) }))),
    },
    { requiredKeys: [] },
  ),
  Credit: fc.record({ author: follow, book: follow }),
};

const change: fc.Arbitrary<Change> = fc
  .constantFrom<Type>('Author', 'Author', 'Book', 'Book', 'Credit')
  .chain((type) =>
    fc.record({
      type: fc.constant(type),
      verb: fc.constantFrom('put', 'put', 'put', 'create', 'update', 'update', 'delete', 'delete'),
      key,
      values: VALUES[type],
      expectedVersion: fc.oneof(
        { weight: 6, arbitrary: fc.constant(undefined) },
        { weight: 1, arbitrary: fc.nat(3) },
      ),
    }),
  )
  .map((each) => (each.verb === 'create' ? { ...each, expectedVersion: undefined } : each));

const write: fc.Arbitrary<Write> = fc.record({
  changes: fc.oneof(fc.tuple(change), fc.array(change, { minLength: 1, maxLength: 3 })),
  dryRun: fc.nat(9).map((n) => n === 9),
});

/** A run opens with some records, or it would spend most of its writes on references to nothing. */
const opening: Write = {
  dryRun: false,
  changes: ['a', 'b'].flatMap((key): Change[] => [
    { verb: 'create', type: 'Author', key, values: {} },
    { verb: 'create', type: 'Book', key, values: {} },
    { verb: 'create', type: 'Credit', key, values: { author: { key }, book: { key } } },
  ]),
};

export const writes = fc
  .array(write, { minLength: 40, maxLength: 100, size: 'max' })
  .map((rest) => [opening, ...rest]);

const PAYLOAD = '{ commit { number at } outcomes { recordId version operation } }';

/** A lone change goes through its own mutation, and several through `commitChanges`. */
export function mutationOf({ changes, dryRun }: Write): string {
  const calls = changes.map((each) => [each.verb + each.type, argumentsOf(each)] as const);
  const [name, args] =
    calls.length === 1
      ? calls[0]!
      : ['commitChanges', { changes: calls.map(([field, given]) => ({ [field]: given })) }];
  return `mutation { result: ${name}(${literal({ ...args, commit: { dryRun } }).slice(1, -1)}) ${PAYLOAD} }`;
}

function argumentsOf({ verb, type, key, values, expectedVersion }: Change): object {
  const input = { ...values };
  for (const [field, target] of Object.entries(TARGETS)) {
    if (input[field]) input[field] = { ...input[field], key: undefined, id: `${target}:${input[field].key}` };
  }
  if (verb === 'create' || verb === 'put') return { key, input, expectedVersion };
  return { id: `${type}:${key}`, patch: verb === 'update' ? input : undefined, expectedVersion };
}

export function literal(value: object): string {
  return JSON.stringify(value).replace(/"(\w+)":/g, '$1:');
}
