import { bearer, post, SECRET } from './requests';
import { useServers } from './serving';

const start = useServers({ open: { limits: { requestsPerSecond: 2 } } });

// The limiter's window is a clock reading and a timer, so both stand still until a test moves them.
beforeEach(() =>
  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask', 'performance'] }),
);
afterEach(() => jest.useRealTimers());

async function statuses(url: string, ...requests: object[]) {
  const seen = [];
  for (const headers of requests) seen.push((await post(url, headers, '{ __typename }')).status);
  return seen;
}

test('each subject has its own rate, and failed attempts count against the address', async () => {
  const { url } = await start({ jwt: { secret: SECRET } });
  const [ann, bob] = [await bearer(), await bearer({ sub: 'bob' })];
  expect(await statuses(url, ann, ann, ann, {}, {}, {}, bob)).toEqual([200, 200, 429, 401, 401, 429, 200]);
  expect(await post(url, ann)).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    limit: 'requestsPerSecond',
    headers: { 'retry-after': '1' },
  });
  jest.advanceTimersByTime(1000);
  expect(await statuses(url, ann)).toEqual([200]);
});

test('naming another author does not escape the rate', async () => {
  const { url } = await start();
  const authors = ['a', 'b', 'c'].map((author) => ({ 'x-annals-author': author }));
  expect(await statuses(url, ...authors)).toEqual([200, 200, 429]);
});
