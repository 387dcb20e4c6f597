import { statSync } from 'node:fs';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { loadDemo } from '../../src/clinic/demo';
import { clinicExamples } from '../../src/clinic/examples';
import { clientOf, useApi } from '../support/api';
import { buildWeb } from './build-web';
import { statusOf } from './requests';

beforeAll(() => void buildWeb());
const api = useApi();
beforeAll(() => loadDemo(api.annals));

test('a browser that opens the root gets GraphiQL, under a policy', async () => {
  const page = await fetch(new URL('/', api.url), { headers: { accept: 'text/html,*/*;q=0.8' } });
  expect(page.url).toBe(api.url);
  expect(await page.text()).toContain('<title>Annals GraphiQL</title>');
  expect(page.headers.get('content-security-policy')).toMatch(/default-src 'none'.*script-src 'self';/);
});

test("only a page's own files are served, and only to GET", async () => {
  expect(await statusOf(api.url, '/graphiql/main.js')).toBe(200);
  for (const file of ['policy.json', '.stamp', '..%2f..%2f..%2fpackage.json'])
    expect(await statusOf(api.url, `/graphiql/${file}`)).toBe(404);
  expect((await fetch(new URL('/graphiql', api.url), { method: 'POST' })).status).toBe(405);
});

test('a second build writes nothing', () => {
  const inode = () => statSync(require.resolve('../../dist/web/graphiql/main.js')).ino;
  const before = inode();
  buildWeb();
  expect(inode()).toBe(before);
});

async function firstEvent(query: string) {
  const client = createClient({
    url: api.url.replace('http', 'ws'),
    webSocketImpl: WebSocket,
    retryAttempts: 0,
  });
  try {
    return (await client.iterate({ query }).next()).value;
  } finally {
    await client.dispose();
  }
}

test.each(clinicExamples.map((query) => [/^\w+ \w+/m.exec(query)![0], query]))(
  'the example %s finds something, and writes nothing',
  async (title, query) => {
    const newest = await api.annals.session().commitAt();
    const { data, errors } = await (title.startsWith('subscription')
      ? firstEvent(query)
      : clientOf(api.url).send(query));
    expect(errors).toBeUndefined();
    for (const field of Object.values(data)) expect(JSON.stringify(field)).not.toMatch(/^null$|\[\]/);
    expect(await api.annals.session().commitAt()).toEqual(newest);
  },
);
