import { once } from 'node:events';
import { get } from 'node:http';
import { serve } from '../../src/index';
import { useServers } from '../server/serving';
import { Chart, entities, Note, Room } from '../store/access/ward';
import { clientOf, useApi } from '../support/api';
import { range, take, until, useSockets } from './sockets';

const { connect, bare } = useSockets();
const FEED = 'subscription { commits(since: 0) { number } }';

describe('with authentication', () => {
  const authenticate = ({ headers }: any) => {
    const [subject, life] = (headers['x-proxy-user'] ?? headers.authorization ?? '').split(' ');
    const expiresAt = new Date(Date.now() + Number(life ?? 2 ** 32));
    return subject ? { subject, roles: ['writer'], spaces: ['*'], claims: {}, expiresAt } : null;
  };
  const api = useApi({ entities, serve: { authenticate } });

  test.each([{}, { 'x-proxy-user': 'ann' }])('refuses the params %j', async (params) => {
    expect(await connect(api.url, params).first(FEED)).toEqual({
      code: 4403,
      reason: expect.stringContaining('Sign in'),
    });
  });

  test('closes when the credentials expire', async () => {
    const { socket } = await bare(api.url, { authorization: 'ann 300' });
    const [code, reason] = await once(socket, 'close');
    expect([code, String(reason)]).toEqual([4403, 'The credentials have expired. Sign in again.']);
  });

  test('hides restricted fields, and records outside a rule', async () => {
    const { name, session }: any = api.space();
    await session.put(Chart, 'c', { name: 'C', diagnosis: 'mumps' });
    await session.put(Note, 'n', { owner: 'bob' }, { reason: 'Private' });
    const feed = connect(api.url, { headers: { Authorization: 'ann' }, 'X-Annals-Space': name }).open(
      'subscription { commits(since: 0) { reason revisions { nodes { changes { field after } } } } }',
    );
    expect((await take(feed, 2)).map(({ data }) => data.commits)).toEqual([
      { reason: null, revisions: { nodes: [{ changes: [{ field: 'name', after: 'C' }] }] } },
      { reason: null, revisions: { nodes: [] } },
    ]);
  });

  test('refuses a page from another origin', async () => {
    await expect(bare(api.url, { authorization: 'ann', origin: 'https://other.example' })).rejects.toThrow(
      '403',
    );
  });
});

describe('without authentication', () => {
  const api = useApi({ entities, open: { limits: { subscriptions: 2, depth: 4, bodyBytes: 2000 } } });

  test.each([{ origin: 'https://other.example' }, { host: 'other.example' }])(
    'refuses %j',
    async (headers) => {
      await expect(bare(api.url, headers)).rejects.toThrow('403');
    },
  );

  test('runs mutations and queries', async () => {
    const { first } = connect(api.url, { 'x-annals-space': api.space().name, 'x-annals-author': 'Zoë 李' });
    await first('mutation { putRoom(key: "r", input: { name: "R" }) { commit { number } } }');
    expect(await first('{ commit { author } }')).toEqual({ data: { commit: { author: 'Zoë 李' } } });
  });

  test.each([
    ['{ nope'],
    ['{ nope }'],
    ['{ commit { revisions { nodes { commit { number } } } } }'],
    ['{ commits(first: 5000) { nodes { number } } }'],
    ['{ commits(since: -1) { nodes { number } } }'],
    ['{ record(id: "Nope:1") { id } }'],
    ['query ($n: CommitNumber) { commits(since: $n) { nodes { number } } }'],
  ])('refuses %s as HTTP does', async (query) => {
    const { errors } = await clientOf(api.url).send(query, { n: -1 });
    expect((await connect(api.url).first(query, { n: -1 })).errors).toEqual(errors);
  });

  test.each([
    ['subscription { commits(since: 9) { number } }', 'There is no commit 9'],
    ['subscription { history(id: "Nope:1") { version } }', 'Nope'],
    ['subscription ($n: CommitNumber) { commits(since: $n) { number } }', 'whole number'],
  ])('refuses %s', async (query, message) => {
    expect((await connect(api.url).first(query, { n: -1 })).errors).toMatchObject([
      { message: expect.stringContaining(message), extensions: { code: 'BAD_USER_INPUT' } },
    ]);
  });

  test('bounds the open subscriptions, and frees the place of one that ends', async () => {
    const { name, session }: any = api.space();
    await session.put(Room, 'r', { name: 'R' });
    const { open, first } = connect(api.url, { 'x-annals-space': name });
    const feeds = [open(FEED), open(FEED)];
    await Promise.all(feeds.map((feed) => feed.next()));
    expect((await first(FEED)).errors[0].extensions).toEqual({
      code: 'LIMIT_EXCEEDED',
      limit: 'subscriptions',
    });
    await feeds[0].return!();
    expect(await first(FEED)).toEqual({ data: { commits: { number: 1 } } });
  });

  test('closes at a message past bodyBytes', async () => {
    expect((await connect(api.url).first(FEED + ' '.repeat(2000))).code).toBe(1009);
  });

  test('a subscription over HTTP says what to do', async () => {
    expect((await api.space().error(FEED)).message).toContain('needs a WebSocket');
  });

  test('a request that offers h2c gets an ordinary answer', async () => {
    const request = get(new URL('/healthz', api.url), { headers: { connection: 'Upgrade', upgrade: 'h2c' } });
    const [response] = await once(request, 'response');
    expect(response.resume().statusCode).toBe(200);
  });

  test('a stop closes sockets cleanly', async () => {
    const server = await serve(api.annals, { port: 0 });
    const { socket, subscribe } = await bare(server.url);
    subscribe('1', FEED);
    const [[code]] = await Promise.all([once(socket, 'close'), server.stop()]);
    expect(code).toBe(1001);
  });
});

describe('past the rate limit', () => {
  const start = useServers({ open: { limits: { requestsPerSecond: 3 } } });

  test('operations are refused', async () => {
    const { first } = connect((await start()).url);
    const results = await Promise.all(range(1, 12).map(() => first('{ __typename }')));
    expect(results.map(({ errors }) => errors?.[0].extensions.limit)).toContain('requestsPerSecond');
  });
});

describe.each([{ socketPingMs: 200 }, { socketBufferBytes: 1000 }])('with %j', (limits) => {
  const api = useApi({ entities, open: { limits } });

  test('a consumer who stops reading is cut off', async () => {
    const { name, session }: any = api.space();
    for (const n of range(1, 8)) await session.put(Room, `r${n}`, { name: 'x'.repeat(500_000) });
    const { socket, subscribe } = await bare(api.url, { 'x-annals-space': name });
    let code: number | undefined;
    socket.on('close', (closedWith) => (code = closedWith)).pause();
    const query = 'subscription { commits(since: 0) { revisions { nodes { changes { after } } } } }';
    for (const n of range(1, 10)) subscribe(String(n), query);
    // Only a write tells a socket that is not reading that the other end has gone.
    await until(() => {
      socket.send('{"type":"pong"}');
      if (socket.readyState !== socket.OPEN) socket.resume();
      return code;
    });
    expect(code).toBe(1006);
  });
});
