import { Annals } from '../../../src/index';
import { useApi } from '../../support/api';
import { entities, ledger, Rate } from './ledger';

const api = useApi({ entities });

test('follows the stored shapes, through added and widened columns and tables that the model lacks', async () => {
  const { name, session, tamper } = await ledger(api);
  const narrow = await Annals.open({ entities: [Rate], databaseUrl: api.database.serverUrl });
  try {
    const evolve = (table: string) =>
      `ALTER TABLE ${table} ALTER size TYPE numeric, ADD note text, ADD rank integer;`;
    await tamper(`${evolve('item_versions')} ${evolve('item_current')}
      UPDATE item_versions SET rank = 5 WHERE _salt IS NOT NULL; UPDATE item_current SET rank = 5;
      INSERT INTO shapes SELECT 2, jsonb_set(tables, '{item,fields}', tables #> '{item,fields}' ||
        '{"size": {"type": "decimal"}, "note": {"type": "text"}, "rank": {"type": "int", "fill": 5}}')
      FROM shapes WHERE id = 1`);
    const other = narrow.session({ space: name });
    await other.rebuild();
    expect(await other.verify()).toMatchObject({ problem: null, versionsChecked: 15 });

    for (const set of ['rank = 6', `rank = 5, note = 'x'`]) {
      await tamper(`UPDATE item_versions SET ${set} WHERE key = 'a' AND version = 2`);
      expect((await session.verify()).problem).toMatchObject({ commitNumber: 2, recordId: 'Item:a' });
    }
    expect((await other.verify()).problem).toMatchObject({
      recordId: null,
      message: expect.stringContaining('Key "a" of table "item"'),
    });
  } finally {
    await narrow.close();
  }
});
