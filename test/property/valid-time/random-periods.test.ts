import fc from 'fast-check';
import { runs, useConfigurations } from '../configurations';
import { compare } from './compare';
import { entities } from './model';
import { steps } from './writes';

const inTurn = useConfigurations(entities);

test('random periods and undos read back as the grid says, at every commit and instant', async () => {
  const met = new Set<string>();
  await fc.assert(
    fc.asyncProperty(steps, async (each) => {
      for (const kind of await inTurn((servers) => compare(servers, each))) met.add(kind);
    }),
    runs(),
  );

  // A generator that stopped reaching a rule would otherwise pass unnoticed.
  expect([...met].sort()).toEqual(
    [
      ...['touches', 'nests', 'straddles a gap', 'one microsecond'],
      ...['ALREADY_EXISTS', 'NOT_FOUND', 'UNIQUE_VIOLATION', 'STILL_REFERENCED'],
      ...['undo', 'undo and redo', 'no change'],
    ].sort(),
  );
}, 600_000);
