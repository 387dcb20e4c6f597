import { existsSync } from 'node:fs';
import { EmbeddedSandbox, end, until } from '../support/embedded-sandbox';
import { Folder, modelSource } from './folder';

test('an ES module project with no tsconfig is served, and commands share its database', async () => {
  const sandbox = new EmbeddedSandbox();
  const folder = new Folder(
    { ANNALS_JWT_SECRET: 's'.repeat(32), ANNALS_JWT_AUDIENCE: 'notes' },
    sandbox.home,
  );
  folder.write('package.json', '{ "type": "module" }');
  folder.write('model.ts', modelSource());
  const { child, output, ended } = folder.start('serve', '--port', '0');
  try {
    const author = 'ada\u001b[2J\u009b\n';
    const { token } = await folder.json('token', '--subject', author);
    await until(() => output.stdout.includes('ready') || child.exitCode !== null);
    expect(output.stdout + output.stderr).toMatch(/ready at http/);
    const send = async (query: string) => {
      const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
      const url = /http:\S+/.exec(output.stdout)![0];
      return (await fetch(url, { method: 'POST', headers, body: JSON.stringify({ query }) })).json();
    };
    expect(await send('{ greeting }')).toEqual({ data: { greeting: 'hello' } });
    for (const title of ['a', 'b', 'c']) {
      const answer = await send(`mutation { createNote(input: { title: "${title}" }) { __typename } }`);
      expect(answer).not.toHaveProperty('errors');
    }

    folder.env.ANNALS_LIMIT_PAGE_SIZE = '2';
    const unread = folder.start('log');
    unread.child.stdout.destroy();
    const [log, newest] = await Promise.all([folder.run('log'), folder.json('log', '-n', '1')]);
    expect(await unread.ended).toMatchObject({ code: 0, stderr: '' });
    expect(log.stdout.replace(/ {2}\S+Z/g, '')).toBe(
      [3, 2, 1].map((number) => `${number}  1 version  ada\\u001b[2J\\u009b\\u000a\n`).join(''),
    );
    expect(newest).toMatchObject({ number: 3, author, versions: 1 });

    folder.write('model.ts', modelSource("@Stored('text', { nullable: true }) body!: string | null;"));
    const [good, bad] = await Promise.all([
      folder.json('verify', '--expect', `3:${newest.hash}`),
      folder.run('verify', '--expect', `2:${newest.hash}`),
    ]);
    expect(good).toMatchObject({ ok: true, commitsChecked: 3 });
    expect(bad).toMatchObject({ code: 1, stdout: expect.stringMatching(/^Problem at commit 2: /) });

    await end(child, 'SIGINT');
    expect((await ended).code).toBe(0);
    expect(await folder.json('rebuild')).toEqual({ rows: 3 });
    expect(existsSync(sandbox.pidFile)).toBe(false);
  } finally {
    await end(child, 'SIGKILL');
    await sandbox.remove();
  }
});
