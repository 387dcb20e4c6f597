import { badInput, parsing } from '../model/errors';
import { parseId } from '../model/ids';
import type { Model } from '../model/model';
import { suggest } from '../model/suggest';
import { parseText } from '../model/text';
import type { Instant } from '../time/instant';
import type { Reader } from './read/reader';
import { numberedBy, type Window } from './read/window';
import { allOf, compare, entriesOf } from './sql/compare';
import type { SortKey } from './sql/order';
import { instantText } from './sql/select-list';
import type { Statement } from './sql/statement';

/** What was read, and from where. Without a key and a version, it is the entity as a whole. */
export interface NewRead {
  readonly entity: string;
  readonly key: string | null;
  readonly version: number | null;
  readonly commit: number;
  readonly validAt: Instant;
}

export interface ReadRow extends NewRead {
  readonly at: Instant;
  /** Orders the reads that share a time. */
  readonly number: string;
  readonly reader: string | null;
}

export const BY_TIME: readonly SortKey[] = [
  { name: 'at', column: 'at', type: 'instant', nullable: false, descending: false },
  ...numberedBy('number'),
];

const PARTS = ['reader', 'entity', 'recordId', 'at'];

export async function insertReads(reader: Reader, reads: readonly NewRead[]): Promise<void> {
  const statement = reader.statement();
  const subject = statement.param(reader.access.caller.subject ?? null, 'text');
  const batch = statement.batch(reads, {
    entity: ['text', ({ entity }) => entity],
    key: ['text', ({ key }) => key],
    version: ['integer', ({ version }) => version],
    commit_number: ['bigint', ({ commit }) => commit],
    valid_at: ['timestamptz', ({ validAt }) => validAt],
  });
  const columns = 'entity, key, version, commit_number, valid_at';
  await reader.primary.rows(
    statement.sql(`INSERT INTO annals.record_reads (space, reader, ${columns})
      SELECT ${statement.space}, ${subject}, ${columns} FROM ${batch} GROUP BY ${columns} ORDER BY min(n)`),
  );
}

export async function selectReads(reader: Reader, where: unknown, window: Window): Promise<ReadRow[]> {
  const statement = reader.statement();
  const rows = await reader.primary.rows<[ReadRow]>(
    statement.sql(`SELECT json_build_object('at', ${instantText('r.at')}, 'number', r.number::text,
        'reader', r.reader, 'entity', r.entity, 'key', r.key, 'version', r.version,
        'commit', r.commit_number, 'validAt', ${instantText('r.valid_at')})
      ${matching(statement, reader.model, where)} AND ${window.sql(statement, 'r')}`),
  );
  return rows.map(([row]) => row);
}

export async function countReads(reader: Reader, where: unknown): Promise<number> {
  const statement = reader.statement();
  const rows = await reader.primary.rows<[number]>(
    statement.sql(`SELECT count(*)::float8 ${matching(statement, reader.model, where)}`),
  );
  return rows[0]![0];
}

function matching(statement: Statement, model: Model, where: unknown): string {
  const conditions = entriesOf('where', where ?? {})
    .filter(([, value]) => value !== null)
    .map(([name, value]) => condition(statement, model, name, value));
  return `FROM annals.record_reads r WHERE r.space = ${statement.space} AND ${allOf(conditions)}`;
}

function condition(statement: Statement, model: Model, name: string, value: unknown): string {
  const label = `where.${name}`;
  const text = (): string => parsing(label, () => parseText(value));
  switch (name) {
    case 'reader':
      return compare(statement, { label, sql: 'r.reader', type: 'text' }, value);
    case 'at':
      return compare(statement, { label, sql: 'r.at', type: 'instant' }, value);
    case 'entity':
      return `r.entity = ${statement.param(model.entity(text()).name, 'text')}`;
    case 'recordId': {
      const { entity, key } = parseId(model, text());
      return `r.entity = ${statement.param(entity.name, 'text')} AND r.key = ${statement.param(key, 'text')}`;
    }
    default:
      throw badInput(`Reads cannot be filtered by "${name}". ${suggest(name, PARTS)}`);
  }
}
