import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Annals, migrate, Pinned, Stored, VersionedEntity, VersionedRecord } from '../../../src/index';
import { archive } from '../../../src/store/archive/archive';
import { verifyArchive } from '../../../src/store/archive/check-file';
import { restore } from '../../../src/store/archive/restore';
import { Transaction } from '../../../src/store/transaction';
import { Folder, modelSource } from '../../cli/folder';
import { useApi } from '../../support/api';
import { sql } from '../../support/sql';

@VersionedEntity()
class Note extends VersionedRecord {
  @Stored('text') title!: string;
}

@VersionedEntity({ validTime: true })
class Rate extends VersionedRecord {
  @Stored('decimal') amount!: string;
  @Stored('json', { nullable: true }) extra!: any;
}

@VersionedEntity()
class Quote extends VersionedRecord {
  @Pinned(() => Note) note!: any;
}

@VersionedEntity({ rule: () => ({ holder: { eq: 'ann' } }) })
class Deed extends VersionedRecord {
  @Stored('text') holder!: string;
}

@VersionedEntity()
class Sale extends VersionedRecord {
  @Pinned(() => Quote) quote!: any;
}

const entities = [Note, Rate, Quote, Deed, Sale];
const api = useApi({ entities, open: { cacheBytes: 0 } });
const folder = new Folder();
let owner: Annals;
beforeAll(async () => {
  owner = await Annals.open({ entities, databaseUrl: api.database.ownerUrl });
});
afterAll(async () => {
  folder.remove();
  await owner.close();
});

const archived = (horizon: number) => ({ code: 'ARCHIVED', details: { horizon } });
const newPath = () => path.join(folder.root, `${randomUUID()}.jsonl.gz`);
const title = (version: number) => `Title\u2028${version}`;

/** A space whose commit n wrote version n of one note. */
async function notes(count = 4) {
  const { name: space, session, error, data } = api.space() as any;
  for (let n = 1; n <= count; n++) await session.put(Note, 'n', { title: title(n) });
  const { database } = owner.bind({ space }).store;
  const file = newPath();
  return {
    space,
    session,
    error,
    data,
    file,
    database,
    archive: (horizon: number, to = file) => archive(database, owner.model, { space, horizon, path: to }),
    restore: (from = file) => restore(database, space, from),
    titleAt: async (asOf: number) => (await session.record('Note:n', { asOf }))?.title,
    rows: (table = 'note') =>
      sql(
        api.database.ownerUrl,
        `SELECT v::text FROM annals.${table}_versions v WHERE space = $1 ORDER BY key, version`,
        [space],
      ),
  };
}

test('what needs archived content names the horizon, and the rest reads as before', async () => {
  const s = await notes();
  const before = await s.rows();
  expect(await s.archive(3)).toEqual({ versions: 2, bytes: 2 * (17 + 10) });

  const [old, kept] = await Promise.allSettled([s.titleAt(2), s.titleAt(3)]);
  expect(old).toMatchObject({ reason: archived(3) });
  expect(kept).toMatchObject({ value: title(3) });
  for (const selection of ['totalCount', 'nodes { title }']) {
    const query = (asOf: number) =>
      `{ notes(asOf: ${asOf}, where: { title: { startsWith: "T" } }) { ${selection} } }`;
    expect(await s.error(query(2))).toMatchObject({ code: 'ARCHIVED', horizon: 3 });
    expect([{ totalCount: 1 }, { nodes: [{ title: title(3) }] }]).toContainEqual(
      (await s.data(query(3))).notes,
    );
  }
  const { nodes } = await s.session.history('Note:n');
  expect(nodes).toHaveLength(4);
  const first = nodes.find(({ version }: any) => version === 1);
  for (const read of ['record', 'changes', 'cid'])
    await expect(first[read]()).rejects.toMatchObject(archived(3));
  await expect(s.session.revert('Note:n', 1)).rejects.toMatchObject(archived(3));
  await expect(s.session.revertCommit(2)).rejects.toMatchObject(archived(3));
  expect(await s.session.blame('Note:n', { asOf: 3 })).toMatchObject([{ revision: { version: 3 } }]);
  expect(await s.session.verify()).toMatchObject({ ok: true });
  expect(await verifyArchive(s.database, s.space, s.file)).toBe(2);

  expect(await s.restore()).toEqual({ versions: 2, erased: 0, horizon: null });
  expect(await s.rows()).toEqual(before);
  expect(await s.restore()).toEqual({ versions: 0, erased: 0, horizon: null });
});

test('a report before the horizon, and a new pin to an archived version, name the horizon', async () => {
  const s = await notes();
  await s.archive(3);
  const report = (asOf: number) => `{ noteAggregate(asOf: ${asOf}) { count } }`;
  expect(await s.error(report(2))).toMatchObject({ code: 'ARCHIVED', horizon: 3 });
  expect(await s.data(report(3))).toEqual({ noteAggregate: [{ count: 1 }] });
  const note = { key: 'n', version: 1, allowStale: true };
  await expect(s.session.put(Quote, 'q', { note })).rejects.toMatchObject(archived(3));
});

test('with valid time, a version goes only once no part of it is in force', async () => {
  const s = await notes(0);
  const put = (amount: string, from: string, to?: string) =>
    s.session.put(Rate, 'r', { amount, extra: '1' }, { valid: { from, to } });
  await put('1.50', '2020-01-01T00:00:00Z', '2022-01-01T00:00:00Z');
  await put('2', '2020-01-01T00:00:00Z', '2021-01-01T00:00:00Z');
  expect(await s.archive(2)).toMatchObject({ versions: 0 });
  expect(existsSync(s.file)).toBe(false);
  await put('3', '2021-01-01T00:00:00Z');
  const [before, timeline] = [await s.rows('rate'), await s.session.timeline(Rate, 'r')];

  expect(await s.archive(3)).toMatchObject({ versions: 1 });
  expect(JSON.stringify(await s.session.timeline(Rate, 'r'))).toBe(JSON.stringify(timeline));
  await expect(s.session.timeline(Rate, 'r', { asOf: 2 })).rejects.toMatchObject(archived(3));
  const past = { asOf: 2, validAt: '2021-06-01T00:00:00Z' };
  await expect(s.session.record('Rate:r', past)).rejects.toMatchObject(archived(3));
  await expect(s.session.blame('Rate:r', { validAt: past.validAt })).rejects.toMatchObject(archived(3));
  expect(await s.session.verify()).toMatchObject({ ok: true });
  await s.restore();
  expect(await s.rows('rate')).toEqual(before);
});

test('a request that began before an archive gets no short list', async () => {
  const s = await notes(1);
  const request: any = api.annals.context({ space: s.space }).annals;
  await request.record('Note:n');
  await s.session.put(Note, 'n', { title: 'Later' });
  await s.archive(2);
  await expect(request.list(Note)).rejects.toMatchObject(archived(2));
});

test('archives come back in any order, without what was erased', async () => {
  const s = await notes();
  const second = newPath();
  await s.archive(2);
  await s.archive(4, second);
  expect(await s.restore()).toMatchObject({ versions: 1, horizon: 4 });
  await s.session.erase('Note:n', { reason: 'Asked' });
  expect(await s.titleAt(2)).toBeUndefined();
  expect(await s.restore(second)).toEqual({ versions: 0, erased: 2, horizon: null });
  expect(await s.session.verify()).toMatchObject({ ok: true });
});

/** Has the nth statement of any transaction fail, and says whether the work came that far. */
async function diesAt(step: number, work: () => Promise<unknown>) {
  const { rows } = Transaction.prototype;
  let count = 0;
  Transaction.prototype.rows = function (this: Transaction, statement: any): any {
    const counts = !/^(BEGIN|ROLLBACK)/.test(statement.text);
    return counts && ++count === step ? Promise.reject(new Error('Killed')) : rows.call(this, statement);
  };
  try {
    await work();
    return false;
  } catch (error) {
    expect(error).toMatchObject({ message: 'Killed' });
    return true;
  } finally {
    Transaction.prototype.rows = rows;
  }
}

test('a failure at any step changes nothing, and another run finishes', async () => {
  const s = await notes();
  const whole = await s.rows();
  let file = s.file;
  let step = 1;
  for (; await diesAt(step, () => s.archive(3, (file = newPath()))); step++)
    expect(await s.rows()).toEqual(whole);
  expect(step).toBeGreaterThan(10);
  const emptied = await s.rows();
  for (step = 1; await diesAt(step, () => s.restore(file)); step++) expect(await s.rows()).toEqual(emptied);
  expect(step).toBeGreaterThan(5);
  expect(await s.rows()).toEqual(whole);
});

test('a pin keeps its version, even one made after the file was written', async () => {
  const s = await notes();
  const pin = (version: number) => s.session.create(Quote, { note: { key: 'n', version, allowStale: true } });
  await pin(1);
  for (let step = 1; !existsSync(s.file); step++) await diesAt(step, () => s.archive(4));
  await pin(2);
  expect(await s.archive(4)).toMatchObject({ versions: 1 });
  expect([await s.titleAt(1), await s.titleAt(2)]).toEqual([title(1), title(2)]);
});

test('a filter fails on a pin that was restored before its target', async () => {
  const s = await notes(2);
  await s.session.put(Quote, 'q', { note: { key: 'n', version: 1, allowStale: true } });
  await s.session.put(Quote, 'q', { note: { key: 'n', version: 2 } });
  await s.archive(4);
  await s.session.put(Note, 'other', { title: 'Other' });
  expect(await s.archive(5, newPath())).toMatchObject({ versions: 1 });
  await s.restore();
  await expect(s.titleAt(1)).rejects.toMatchObject(archived(5));
  await s.session.create(Sale, { quote: { key: 'q', version: 1, allowStale: true } });
  const where = { note: { title: { startsWith: 'T' } } };
  expect((await s.session.list(Quote, { where })).nodes).toHaveLength(1);
  await expect(s.session.list(Sale, { where: { quote: where } })).rejects.toMatchObject(archived(5));
});

test('a deleted record keeps the content that its access rule is judged on', async () => {
  const s = await notes(0);
  for (const holder of ['bob', 'ann']) await s.session.put(Deed, 'd', { holder });
  await s.session.delete(Deed, 'd');
  expect(await s.archive(3)).toMatchObject({ versions: 1 });
  const session = api.annals.session({ space: s.space, caller: { roles: ['reader'], spaces: ['*'] } });
  expect((await session.history('Deed:d')).nodes).toHaveLength(3);
});

test('a wrong file is refused and left as it is', async () => {
  const s = await notes();
  await s.archive(3);
  const bytes = readFileSync(s.file);
  const text = gunzipSync(bytes).toString();
  const cases: [Buffer, RegExp][] = [
    [gzipSync(text.replace(title(1), 'Forged')), /does not match its digest/],
    [gzipSync(text.replace(/.*\n$/, '')), /incomplete/],
    [bytes.subarray(0, -20), /damaged/],
    [gzipSync('{}\n'), /not an archive/],
  ];
  for (const [content, message] of cases) {
    const file = newPath();
    writeFileSync(file, content);
    await expect(verifyArchive(s.database, s.space, file)).rejects.toThrow(message);
    await expect(s.restore(file)).rejects.toThrow(/cannot be used/);
  }
  await expect(s.archive(4)).rejects.toThrow(/already holds/);
  await expect(s.restore(newPath())).rejects.toThrow(/no such file/);
  expect(readFileSync(s.file)).toEqual(bytes);
});

test('only the owner archives, and only through the log', async () => {
  const s = await notes();
  const { database } = api.annals.bind().store;
  await expect(archive(database, owner.model, { space: s.space, horizon: 3, path: s.file })).rejects.toThrow(
    /ANNALS_OWNER_URL/,
  );
  await s.archive(3);
  const update = (set: string, version: number) =>
    `UPDATE annals.note_versions SET ${set} WHERE space = '${s.space}' AND version = ${version}`;
  const clear = update('title = NULL, _salt = NULL', 3);
  for (const statement of [clear, update(`title = 'x', _salt = 'x'`, 1)]) {
    await expect(sql(api.database.ownerUrl, statement)).rejects.toThrow(/append-only/);
  }
  const guard = (verb: string) => `ALTER TABLE annals.note_versions ${verb} TRIGGER erasure_only`;
  await sql(api.database.ownerUrl, `${guard('DISABLE')}; ${clear}; ${guard('ENABLE')}`);
  expect((await s.session.verify()).problem.message).toMatch(/Version 3 has lost its content/);
});

test('the commands archive, verify and restore, across an added column', async () => {
  const s = await notes();
  const cli = new Folder(
    { DATABASE_URL: api.database.serverUrl, ANNALS_OWNER_URL: api.database.ownerUrl },
    folder.root,
  );
  cli.write('model.ts', modelSource());
  const { versions, file } = await cli.json('archive', '--before', '3', '--space', s.space);
  expect(versions).toBe(2);

  @VersionedEntity()
  class Note extends VersionedRecord {
    @Stored('text') title!: string;
    @Stored('int', { default: 7 }) stars!: number;
  }
  await migrate({ entities: [Note], databaseUrl: api.database.ownerUrl });
  const [verified, restored] = await Promise.all([
    cli.json('verify', '--archive', file, '--space', s.space),
    cli.json('restore', file, '--space', s.space),
  ]);
  expect(verified).toMatchObject({ ok: true, archivedVersionsChecked: 2 });
  expect(restored).toEqual({ versions: 2, erased: 0, horizon: null });
  const stars = await sql(
    api.database.ownerUrl,
    'SELECT DISTINCT stars FROM annals.note_versions WHERE space = $1',
    [s.space],
  );
  expect(stars).toEqual([{ stars: 7 }]);
  expect(await s.session.verify()).toMatchObject({ ok: true });
}, 120_000);
