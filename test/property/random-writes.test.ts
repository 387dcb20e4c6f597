import fc from 'fast-check';
import { useApi } from '../support/api';
import { compare } from './compare';
import { entities } from './model';
import { writes } from './writes';

const seed = Number(process.env.PROPERTY_SEED ?? 1);
const numRuns = Number(process.env.PROPERTY_RUNS ?? 4);

/** Each starts its servers on one database, and gives their URLs once the tests run. */
const CONFIGURATIONS: Record<string, () => () => string[]> = {
  'one server': () => {
    const api = useApi({ entities });
    return () => [api.url];
  },
};

describe.each(Object.entries(CONFIGURATIONS))('%s', (_, useServers) => {
  const urls = useServers();

  test('random writes read back as the reference says, at every commit', async () => {
    const met = new Set<string>();
    await fc.assert(
      fc.asyncProperty(writes, async (each) => {
        for (const kind of await compare(urls(), each)) met.add(kind);
      }),
      // Shrinking takes minutes, so it is asked for: set PROPERTY_SHRINK=1.
      { seed, numRuns, endOnFailure: !process.env.PROPERTY_SHRINK, includeErrorInReport: true },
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
});
