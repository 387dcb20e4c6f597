import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import ts from 'typescript';
import { Doctor } from '../../src/clinic/entities';
import { blocksOf } from '../docs/markdown';
import { useApi } from '../support/api';
import { range, until, useSockets } from './sockets';

// Small pages make both the snapshot and the larger commits take several.
const api = useApi({ open: { limits: { pageSize: 4 } } });
const { connect } = useSockets();

function recipe() {
  const { code } = blocksOf('docs/sync.md').find(({ language }) => language === 'ts')!;
  const exported: any = {};
  new Function(
    'exports',
    ts.transpile(code, { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 }),
  )(exported);
  return exported.sync;
}

test.each([1, 2, 3])(
  "the manual's client converges though it keeps being cut off (seed %i)",
  async (seed) => {
    const sync = recipe();
    const { name, session } = api.space();
    const keys = range(0, 9).map((n) => `d%@${n}`);
    const putAll = (label: string) =>
      session.commitChanges((changes) => keys.forEach((key) => changes.put(Doctor, key, { name: label })));
    await putAll('first');

    const steps = fc.sample(fc.tuple(fc.nat(19), fc.constantFrom(...keys)), {
      seed,
      numRuns: 90,
      unbiased: true,
    });
    const writer = async (own: typeof steps, label: string) => {
      for (const [index, [kind, key]] of own.entries()) {
        const writes = () => {
          if (kind === 0) return putAll(`${label} ${index}`);
          if (kind < 3) return session.erase(`Doctor:${encodeURIComponent(key)}`, { reason: 'Asked' });
          return kind < 8
            ? session.delete(Doctor, key)
            : session.put(Doctor, key, { name: `${label} ${index}` });
        };
        await writes().catch((error) => expect(error.code).toMatch(/NOT_FOUND|BAD_USER_INPUT/));
      }
    };
    const writing = Promise.all(range(0, 2).map((n) => writer(steps.slice(30 * n, 30 * n + 30), `w${n}`)));

    const copy = { commit: null, doctors: new Map() };
    const applied: number[] = [];
    const start = () => {
      const { client } = connect(api.url, { 'x-annals-space': name }, { lazy: false, onNonLazyError() {} });
      const connected = new Promise((resolve) => client.on('connected', resolve));
      return {
        client,
        connected,
        ended: sync(client, copy, () => applied.push(copy.commit!)).catch((error: any) => error),
      };
    };
    for (const life of fc.sample(fc.nat(60), { seed, numRuns: 10, unbiased: true })) {
      const { client, connected, ended } = start();
      await connected;
      await sleep(life);
      client.terminate();
      expect(await ended).toMatchObject({ code: 4499 });
    }
    start();
    await writing;

    const newest = (await session.commitAt())!.number;
    await until(() => copy.commit === newest);
    const records = (await Promise.all(keys.map((key) => session.get(Doctor, key)))).filter(
      (record) => record !== null,
    );
    expect(Object.fromEntries(copy.doctors)).toEqual(
      Object.fromEntries(records.map(({ key, version, name }) => [key, { key, version, name }])),
    );
    expect(applied).toEqual(range(applied[0], newest));
  },
);
