import { Annals, serve } from '../../../dist/src';
import { limitHeapGrowth } from '../../../dist/src/cli/heap';
import { entities } from '../data/model';
import { announce } from './announce';

// As `annals serve` does.
limitHeapGrowth();

announce(async (databaseUrl) => {
  const cache = process.argv.includes('--no-cache') ? { cacheBytes: 0 } : {};
  const { url } = await serve(await Annals.open({ entities, databaseUrl, ...cache }), { port: 0 });
  return url;
});
