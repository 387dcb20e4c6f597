import { Annals, serve } from '../../../dist/src';
import { entities } from '../data/model';
import { announce } from './announce';

announce(async (databaseUrl) => {
  const cache = process.argv.includes('--no-cache') ? { cacheBytes: 0 } : {};
  const { url } = await serve(await Annals.open({ entities, databaseUrl, ...cache }), { port: 0 });
  return url;
});
