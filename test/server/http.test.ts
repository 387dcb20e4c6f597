import { useApi } from '../support/api';
import { sql } from '../support/sql';
import { WRITE } from './requests';

const logger = { debug: jest.fn(), warn: jest.fn(), error: jest.fn() };
const api = useApi({ serve: { logger } });

async function post(body: string | Buffer, headers = {}, url = api.url) {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body,
  });
  const { errors }: any = await response.json();
  return { status: response.status, message: errors?.[0].message, ...errors?.[0].extensions };
}

test.each([
  '{"query":',
  '',
  'null',
  '[]',
  '"text"',
  '{}',
  '{"query":1}',
  '{"query":"{__typename}","variables":1}',
])('the body %j is a bad request', async (body) => {
  expect(await post(body)).toEqual({ status: 400, code: 'BAD_REQUEST', message: expect.any(String) });
});

test('a body that is not UTF-8 is refused rather than mangled', async () => {
  const body = Buffer.from(JSON.stringify({ query: WRITE.replace('"A"', '"Å"') }), 'latin1');
  expect(await post(body)).toMatchObject({ status: 400, message: expect.stringContaining('UTF-8') });
});

test('another path says where the API is', async () => {
  expect(await post('{}', {}, `${api.url}x`)).toMatchObject({
    status: 404,
    message: expect.stringContaining('/graphql'),
  });
});

test.each(['', 'two words', "it's", 'x'.repeat(300)])(
  'the space header %#, which is bad, is refused',
  async (space) => {
    expect(await post(JSON.stringify({ query: WRITE }), { 'x-annals-space': space })).toEqual({
      status: 400,
      code: 'BAD_USER_INPUT',
      message: expect.stringMatching(/^x-annals-space\b/),
    });
  },
);

test.each([
  ['Åsa 山田 🩺', 'utf8'],
  ['Åsa Müller', 'latin1'],
] as const)('the author %s arrives whole in %s', async (author, encoding) => {
  const header = Buffer.from(author, encoding).toString('latin1');
  const { data } = api.space(undefined, { 'x-annals-author': header });
  expect((await data(WRITE)).putDoctor.commit).toEqual({ author });
});

test('an internal error goes to the log, and no SQL or stack trace to the client', async () => {
  const { send, data } = api.space('broken');
  const asSuperuser = (statement: string) => sql(api.database.superuserUrl, statement);
  await asSuperuser(`ALTER TABLE annals.commits ADD CONSTRAINT hidden_rule CHECK (space <> 'broken')`);
  try {
    expect(await send(WRITE)).toEqual({
      data: null,
      errors: [
        {
          message: 'Internal server error. The server log has the cause.',
          locations: [{ line: 1, column: 12 }],
          path: ['putDoctor'],
          extensions: { code: 'INTERNAL_SERVER_ERROR' },
        },
      ],
    });
    expect(JSON.stringify(logger.error.mock.calls)).toContain('hidden_rule');
  } finally {
    await asSuperuser('ALTER TABLE annals.commits DROP CONSTRAINT hidden_rule');
  }
  expect((await data(WRITE)).putDoctor.commit).not.toBeNull();
});
