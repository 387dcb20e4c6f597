import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ValidateBy } from 'class-validator';
import { Client } from 'pg';
import { Annals, Stored } from '../../src/index';
import { defineEntity } from '../model/define-entity';
import { useApi } from '../support/api';
import { until } from '../support/embedded-sandbox';
import { sql } from '../support/sql';
import { startProxy } from './proxy';

const validate = (text: string) =>
  text === 'hang' ? new Promise<boolean>(() => undefined) : sleep(text === 'slow' ? 150 : 0, true);
const Note = defineEntity('Note', {
  text(prototype: object, member: string) {
    Stored('text')(prototype, member);
    ValidateBy({ name: 'check', async: true, validator: { validate } })(prototype, member);
  },
});
const api = useApi({ entities: [Note] });
const past = (limit: string) => ({ code: 'LIMIT_EXCEEDED', details: { limit } });
const put = (session: any, text: string) =>
  session.put(Note, randomUUID(), { text }).then(
    ({ commit }) => commit.number,
    (error) => error,
  );

const cleanUps: (() => Promise<unknown>)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function sessionWith(limits: object, databaseUrl = api.database.serverUrl) {
  const annals = await Annals.open({ entities: [Note], databaseUrl, limits });
  cleanUps.push(() => annals.close());
  return annals.session({ space: randomUUID() });
}

test('a slow read or write is cancelled in PostgreSQL, and names the limit', async () => {
  const session = await sessionWith({ statementMs: 500 });
  await put(session, 'a');
  const blocker = new Client(api.database.superuserUrl);
  await blocker.connect();
  cleanUps.push(() => blocker.end());
  await blocker.query('BEGIN; LOCK annals.spaces');

  expect(
    await Promise.all([session.list(Note).catch((error) => error), put(session, 'b'), put(session, 'c')]),
  ).toMatchObject(Array(3).fill(past('statementMs')));
  const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  expect(await sql(api.database.superuserUrl, waiting)).toEqual([]);
  await blocker.query('ROLLBACK');
  expect(await put(session, 'd')).toBe(2);
});

test('a validator that never returns fails its own write only', async () => {
  const session = await sessionWith({ idleWriterMs: 500 });
  const answers = await Promise.all(['a', 'hang', 'b'].map((text) => put(session, text)));
  expect(answers).toMatchObject([1, past('idleWriterMs'), 2]);
  expect(await put(session, 'c')).toBe(3);
});

test('writes that are too slow only together all land', async () => {
  const session = await sessionWith({ idleWriterMs: 800 });
  const numbers = [1, 2, 3, 4, 5, 6];
  expect(await Promise.all(numbers.map(() => put(session, 'slow')))).toEqual(numbers);
});

test('a write past queuedWrites is refused before the others end, and room comes back', async () => {
  const session = await sessionWith({ queuedWrites: 2 });
  const writes = ['slow', 'a', 'b'].map((text) => put(session, text));
  expect(await Promise.race(writes)).toMatchObject(past('queuedWrites'));
  expect(await Promise.all(writes.slice(0, 2))).toEqual([1, 2]);
  expect(await put(session, 'c')).toBe(3);
});

test('timeouts beyond 32 bits are as good as none', async () => {
  const session = await sessionWith({ statementMs: 2 ** 40, idleWriterMs: 2 ** 40 });
  expect(await put(session, 'slow')).toBe(1);
});

test('a silent database gives UNAVAILABLE, and service returns with it', async () => {
  const proxy = await startProxy(api.database.serverUrl);
  cleanUps.push(() => proxy.stop());
  const session = await sessionWith({ statementMs: 500 }, proxy.url);
  const readAndWrite = () => Promise.all([session.list(Note).catch((error) => error), put(session, 'a')]);
  await readAndWrite();

  proxy.silence(true);
  expect(await readAndWrite()).toMatchObject([{ code: 'UNAVAILABLE' }, { code: 'UNAVAILABLE' }]);
  proxy.silence(false);
  await until(async () => (await put(session, 'b')) === 2);
  expect((await session.list(Note)).nodes).toHaveLength(2);
});
