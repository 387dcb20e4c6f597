import { Doctor } from '../../src/clinic/entities';
import { serve } from '../../src/index';
import { bearer, SECRET } from '../server/requests';
import { useApi } from '../support/api';
import { scrape } from './probes';

const api = useApi();

test('metrics count requests, commits, the cache and the pool, and name no space or key', async () => {
  const { session, data } = api.space('private-space');
  await Promise.all(['a', 'b', 'private-key'].map((key) => session.put(Doctor, key, { name: key })));
  for (let read = 0; read < 2; read++) await data('{ doctor(key: "private-key") { name } }');

  await scrape(api.url);
  const metrics = await scrape(api.url);
  expect(metrics).toMatchObject({
    'annals_request_duration_seconds_count{status="200"}': 2,
    annals_commit_group_size_sum: 3,
    annals_commit_duration_seconds_count: metrics.annals_commit_group_size_count,
    'annals_pool_waiting{server="primary"}': 0,
  });
  expect(metrics.annals_cache_hits_total).toBeGreaterThan(0);
  expect(metrics.annals_cache_hits_total + metrics.annals_cache_misses_total).toBe(2);
  expect(metrics['annals_pool_connections{server="primary",state="idle"}']).toBeGreaterThan(0);
  expect(Object.keys(metrics).join()).not.toContain('private');
});

test("with authentication, they need an admin's token", async () => {
  const server = await serve(api.annals, { port: 0, jwt: { secret: SECRET } });
  try {
    const status = async (headers = {}) => (await fetch(new URL('/metrics', server.url), { headers })).status;
    expect(await status()).toBe(401);
    expect(await status(await bearer({ roles: ['writer'] }))).toBe(403);
    expect(await status(await bearer({ roles: ['admin'] }))).toBe(200);
  } finally {
    await server.stop();
  }
});
