import { createHash } from 'node:crypto';
import { useApi } from '../../support/api';
import { sql } from '../../support/sql';
import { entities, ledger, Sample } from './ledger';

const api = useApi({ entities });

// These follow docs/tamper-evidence.md, and share no code with the engine.
const sha = (text: string) => createHash('sha256').update(text).digest('hex');
const instant = (column: string) => `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"')`;
const withoutNulls = (object: object) =>
  Object.fromEntries(Object.entries(object).filter(([, v]) => v !== null));

function jcs(value: any): string {
  if (Array.isArray(value)) return `[${value.map(jcs).join(',')}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  return `{${Object.keys(value)
    .sort()
    .map((name) => `${jcs(name)}:${jcs(value[name])}`)
    .join(',')}}`;
}

function members([name, { type, target }]: [string, any]): string[] {
  if (target) return [`${name}_key`, ...(type === 'follows' ? [] : [`${name}_version::text`])];
  if (type === 'instant') return [`${instant(name)} AS ${name}`];
  return [['float', 'json', 'text[]'].includes(type) ? name : `${name}::text`];
}

test('a verifier written from the manual reproduces every digest and hash', async () => {
  const { name } = await ledger(api);
  const select = (text: string, ...values: unknown[]) =>
    sql<any>(api.database.serverUrl, text, [name, ...values]);
  const commits =
    await select(`SELECT space, number::int, ${instant('at')} AS at, author, reason, metadata, shape,
    encode(hash, 'hex') AS hash, tables FROM annals.commits JOIN annals.shapes ON id = shape WHERE space = $1 ORDER BY 2`);
  let previous: string | null = null;
  let digests = 0;
  for (const { hash, tables, ...header } of commits) {
    const lines: string[] = [];
    for (const [table, { validTime, fields }] of Object.entries<any>(tables)) {
      const period = validTime ? `${instant('valid_from')}, ${instant('valid_to')}` : 'NULL, NULL';
      const rows = await select(
        `SELECT _ordinal, encode(_salt, 'hex') AS salt, ${Object.entries(fields).flatMap(members).join(', ')},
          json_build_array(key, version, _operation, ${period}, _changed, encode(_digest, 'hex')) AS line
        FROM annals.${table}_versions WHERE space = $1 AND commit_number = $2`,
        header.number,
      );
      for (const { _ordinal, salt, line, ...cells } of rows) {
        lines[_ordinal - 1] = `${jcs([table, ...line])}\n`;
        if (salt === null) continue;
        const content = withoutNulls(cells);
        for (const column in content)
          if (fields[column]?.type === 'float') content[column] = jcs(content[column]);
        expect(sha(salt + jcs(content))).toBe(line.at(-1));
        digests++;
      }
    }
    previous = sha(lines.join('') + jcs(withoutNulls({ ...header, previous })));
    expect(previous).toBe(hash);
  }
  expect([commits.length, digests]).toEqual([9, 11]);
});

test('equal content gives an equal cid, which is a CIDv1 of the canonical content', async () => {
  const { CID } = await import('multiformats/cid');
  const session: any = api.space().session;
  const cidOf = async (key: string, input: object) => {
    await session.put(Sample, key, input);
    return (await session.history(`Sample:${key}`)).nodes[0].cid();
  };
  const cid = await cidOf('a', { adecimal: '1.50', ajson: { x: 1, y: 2 } });
  expect(await cidOf('b', { adecimal: '1.5', ajson: { y: 2, x: 1 } })).toBe(cid);
  expect(await cidOf('c', { adecimal: '15', ajson: { x: 1, y: 2 } })).not.toBe(cid);
  const { version, code, multihash } = CID.parse(cid);
  expect([version, code, multihash.code]).toEqual([1, 0x0200, 0x12]);
  expect(Buffer.from(multihash.digest).toString('hex')).toBe(sha('{"adecimal":"1.5","ajson":{"x":1,"y":2}}'));
});
