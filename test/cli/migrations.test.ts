import { createDatabase } from '../support/database';
import { Folder, modelSource } from './folder';

test("a database of one's own changes only by migrate, and drift names the command", async () => {
  const database = await createDatabase();
  const folder = new Folder({ DATABASE_URL: database.serverUrl, ANNALS_OWNER_URL: database.ownerUrl });
  const refusal = (command: string) => ({ code: 1, stderr: expect.stringContaining(command) });
  try {
    folder.write('model.ts', modelSource());
    expect((await folder.json('migration', 'generate')).file).toMatch(/^migrations.\d+-initial\.ts$/);
    await folder.json('migrate');

    folder.write('model.ts', modelSource("@Stored('text', { nullable: true }) body!: string | null;"));
    const [serve, early] = await Promise.all([folder.run('serve', '--port', '0'), folder.run('migrate')]);
    expect(serve).toMatchObject(refusal('annals migrate'));
    expect(early).toMatchObject(refusal('annals migration generate'));

    const { file } = await folder.json('migration', 'generate', 'add body');
    expect(folder.read(file)).toContain('ADD "body" text');
    expect(await folder.json('migrate')).toEqual({ applied: [expect.stringMatching(/^AddBody\d+$/)] });
    const [again, verified] = await Promise.all([
      folder.json('migration', 'generate'),
      folder.json('verify'),
    ]);
    expect(again).toEqual({ file: null });
    expect(verified).toMatchObject({ ok: true });
  } finally {
    folder.remove();
    await database.drop();
  }
});
