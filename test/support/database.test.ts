import { createDatabase } from './database';
import { sql } from './sql';

test('each test database is separate, belongs to the owner role and can be dropped', async () => {
  const [first, second] = await Promise.all([createDatabase(), createDatabase()]);
  await sql(first.ownerUrl, 'CREATE TABLE note (body text)');

  await expect(sql(first.serverUrl, 'TABLE note')).rejects.toThrow('permission denied');
  await expect(sql(second.ownerUrl, 'TABLE note')).rejects.toThrow('does not exist');

  await Promise.all([first.drop(), second.drop()]);
  await expect(sql(first.superuserUrl, 'SELECT')).rejects.toThrow('does not exist');
});
