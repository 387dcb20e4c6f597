import fc from 'fast-check';
import { compare } from './compare';
import { CONFIGURATIONS, runs } from './configurations';
import { entities } from './model';
import { writes } from './writes';

describe.each(Object.entries(CONFIGURATIONS))('%s', (_, useServers) => {
  const servers = useServers(entities);

  test('random writes read back as the reference says, at every commit', async () => {
    const met = new Set<string>();
    await fc.assert(
      fc.asyncProperty(writes, async (each) => {
        for (const kind of await compare(servers().urls, each)) met.add(kind);
      }),
      runs(4),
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
