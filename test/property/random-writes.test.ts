import fc from 'fast-check';
import { compare } from './compare';
import { runs, useConfigurations } from './configurations';
import { entities } from './model';
import { writes } from './writes';

const inTurn = useConfigurations(entities);

test('random writes read back as the reference says, at every commit', async () => {
  const met = new Set<string>();
  await fc.assert(
    fc.asyncProperty(writes, async (each) => {
      for (const kind of await inTurn(({ urls }) => compare(urls, each))) met.add(kind);
    }),
    runs(),
  );

  // A generator that stopped reaching a rule would otherwise pass unnoticed.
  expect([...met].sort()).toEqual(
    [
      ...['CREATE', 'UPDATE', 'DELETE'].flatMap((verb) => entities.map(({ name }) => `${verb} ${name}`)),
      ...[
        'ALREADY_EXISTS',
        'NOT_FOUND',
        'VERSION_CONFLICT',
        'UNIQUE_VIOLATION',
        'STILL_REFERENCED',
        'STALE_REFERENCE',
      ],
      ...['dry run', 'no change'],
    ].sort(),
  );
}, 600_000);
