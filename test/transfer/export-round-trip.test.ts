import { Readable } from 'node:stream';
import { importRecords } from '../../src/transfer/import';
import { fromFile } from '../../src/transfer/read-file';
import { useApi } from '../support/api';
import {
  AWKWARD_TEXT,
  entities,
  exported,
  fieldOf,
  Item,
  Line,
  Rate,
  Sample,
  VALUES,
  writeLines,
  writeRates,
  year,
} from './export-support';

const api = useApi({ entities });

describe.each(['csv', 'jsonl'])('importing an export as %s', (format) => {
  const text = (space, entity, options = {}) =>
    exported(api.annals, { space }, entity, { format, ...options });
  const load = (space, entity, content, options = {}) =>
    importRecords(api.annals.bind({ space }), fromFile(Readable.from([Buffer.from(content)]), {}), {
      entity: api.annals.model.entity(entity),
      key: 'key',
      ...options,
    });

  /** It changes nothing where it came from, and makes the same records elsewhere. */
  async function expectRoundTrip(space, entity) {
    const content = await text(space, entity);
    expect((await load(space, entity, content, { sync: true })).commit).toBeNull();
    const copy = api.space().name;
    await load(copy, entity, content);
    expect(await text(copy, entity, { format: 'jsonl' })).toBe(
      await text(space, entity, { format: 'jsonl' }),
    );
  }

  test.each(Object.entries(VALUES))('keeps every %s', async (type, values) => {
    const { name, session } = api.space();
    await session.commitChanges((changes) => {
      [...values, null].forEach((value, index) =>
        changes.put(Sample, `k${index}`, { [fieldOf(type)]: value }),
      );
    });
    await expectRoundTrip(name, Sample);
  });

  test('keeps awkward keys', async () => {
    const { name, session } = api.space();
    const keys = AWKWARD_TEXT.filter((key) => /^[^\p{Cc}]+$/u.test(key) && key.trim() !== '');
    await session.commitChanges((changes) => keys.forEach((key) => changes.put(Item, key, { name: key })));
    await expectRoundTrip(name, Item);
  });

  test('keeps stale pins, and follows', async () => {
    const { name, session } = api.space();
    await writeLines(session);
    expect((await load(name, Line, await text(name, Line), { sync: true })).commit).toBeNull();
  });

  test.each([undefined, year(2001), year(2006), year(2950)])(
    'keeps every span, from valid time %s',
    async (validAt) => {
      const { name, session } = api.space();
      await writeRates(session);
      expect((await load(name, Rate, await text(name, Rate, { validAt }))).commit).toBeNull();
    },
  );
});
