import { Annals, migrate, Stored } from '../../../src/index';
import { useApi } from '../../support/api';
import { entity } from './releases';

const withKinds = (...values) => entity({ kind: Stored('enum', { values, nullable: true }) });
const Old = withKinds('X');
const api = useApi({ entities: [Old] });

test('a value that the old release lacks is a clear error on its field, and survives an update', async () => {
  const { name: space, session, send } = api.space();
  const New = withKinds('X', 'Y');
  const options = { entities: [New], databaseUrl: api.database.ownerUrl };
  await migrate(options);
  const next = await Annals.open(options);
  await next
    .session({ space })
    .put(New, 'a', { name: 'a', kind: 'Y' } as any)
    .finally(() => next.close());
  expect((await session.update(Old, 'a', { name: 'b' } as any)).record).toMatchObject({ kind: 'Y' });

  const { data, errors } = await send('{ items { nodes { name kind } } }');
  expect(data.items.nodes).toEqual([{ name: 'b', kind: null }]);
  expect(errors).toMatchObject([
    { path: ['items', 'nodes', 0, 'kind'], message: expect.stringContaining('"Y"') },
  ]);
});
