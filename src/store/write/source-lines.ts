import type { Entity } from '../../model/entity';
import type { Period } from '../../time/period';
import type { Queryable } from '../database';
import { currentTable } from '../sql/names';
import { andHolds, overlapsSql } from '../sql/sources';
import { Statement } from '../sql/statement';

export interface SourceLine {
  readonly key: string;
  readonly period: Period;
  readonly line: number;
}

export interface Duplicate {
  readonly key: string;
  readonly line: number;
  readonly firstLine: number;
}

/**
 * The keys that a bulk write has met, and where. They are kept in the database so that memory does not grow
 * with the file, and last only as long as the transaction. The server's role may not make temporary tables.
 */
export class SourceLines {
  constructor(
    private readonly transaction: Queryable,
    private readonly space: string,
  ) {}

  /** Remembers some lines, and returns those that repeat a key over an overlapping period. */
  async add(lines: readonly SourceLine[]): Promise<Duplicate[]> {
    const run = <Row extends unknown[]>(text: (from: string, space: string) => string): Promise<Row[]> => {
      const statement = new Statement(this.space);
      const from = statement.batch(lines, {
        key: ['text', ({ key }) => key],
        line: ['int', ({ line }) => line],
        valid_from: ['timestamptz', ({ period }) => period.from],
        valid_to: ['timestamptz', ({ period }) => period.to],
      });
      return this.transaction.rows<Row>(statement.sql(text(from, statement.space)));
    };
    await run(
      (from, space) =>
        `INSERT INTO annals.source_lines SELECT ${space}, key, line, valid_from, valid_to FROM ${from}`,
    );
    const rows = await run<[string, number, number]>(
      (from, space) => `SELECT ask.key, ask.line, seen.line FROM ${from}, LATERAL (
        SELECT s.line FROM annals.source_lines s
        WHERE s.space = ${space} AND s.key = ask.key AND s.line < ask.line
          AND ${overlapsSql('s', 'ask.valid_from', 'ask.valid_to')} ORDER BY s.line LIMIT 1
      ) seen ORDER BY ask.n`,
    );
    return rows.map(([key, line, firstLine]) => ({ key, line, firstLine }));
  }

  async lineOf(key: string): Promise<number | undefined> {
    const [row] = await this.transaction.rows<[number]>({
      text: 'SELECT line FROM annals.source_lines WHERE space = $1 AND key = $2 ORDER BY line LIMIT 1',
      values: [this.space, key],
    });
    return row?.[0];
  }

  /** Of the next current keys after one, those that were not met, and the last that was looked at. */
  async absent(
    entity: Entity,
    after: string,
    count: number,
    now: string,
  ): Promise<{ keys: string[]; last?: string }> {
    const statement = new Statement(this.space);
    const at = statement.at({ commit: 0, validAt: now }, true);
    const rows = await this.transaction.rows<[string, boolean]>(
      statement.sql(`SELECT c.key, EXISTS (
          SELECT FROM annals.source_lines s WHERE s.space = ${statement.space} AND s.key = c.key OFFSET 0)
        FROM ${currentTable(entity)} c
        WHERE c.space = ${statement.space} AND c.key > ${statement.param(after, 'text')} ${andHolds(entity, 'c', at)}
        ORDER BY c.key LIMIT ${statement.param(count, 'int')}`),
    );
    return { keys: rows.filter(([, met]) => !met).map(([key]) => key), last: rows.at(-1)?.[0] };
  }

  async clear(): Promise<void> {
    await this.transaction.rows({
      text: 'DELETE FROM annals.source_lines WHERE space = $1',
      values: [this.space],
    });
  }
}
