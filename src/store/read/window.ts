import { isDeepStrictEqual } from 'node:util';
import { crc32 } from 'node:zlib';
import { badInput } from '../../model/errors';
import type { Json } from '../../model/json';
import { limitExceeded, type Limits } from '../../model/limits';
import { parseInstantValue } from '../../model/value-types';
import { parseCommitNumber } from '../../time/as-of';
import type { FixedAxes } from '../../time/viewpoint';
import { allOf } from '../sql/compare';
import { afterSql, orderSql, parsePosition, reversed, type SortKey } from '../sql/order';
import type { Statement } from '../sql/statement';

export interface PageOptions {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly last?: number | null;
  readonly before?: string | null;
}

/** One page of rows, in the list's order. */
export interface Slice<Row> {
  readonly rows: readonly Row[];
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
}

export const DEFAULT_PAGE_SIZE = 100;

/** How many items a page may hold. */
export function pageSize(limits: Limits, asked: number | null | undefined): number {
  const size = asked ?? Math.min(DEFAULT_PAGE_SIZE, limits.pageSize);
  if (size > limits.pageSize)
    throw limitExceeded(limits, 'pageSize', 'Ask for less, and follow the cursors.');
  return size;
}

/** The part of an ordered list that Relay's arguments ask for, and the keyset cursors into that list. */
export class Window {
  readonly size: number;
  readonly backward: boolean;
  readonly after: Json[] | undefined;
  readonly before: Json[] | undefined;
  /** The viewpoint that a cursor carried. It wins over the arguments, so that a walk sees one state. */
  readonly carried: FixedAxes;
  private readonly list: string;

  /** `list` names the space and the kind of list, so that a cursor from another is refused. */
  constructor(
    limits: Limits,
    list: string,
    readonly order: readonly SortKey[],
    { first, after, last, before }: PageOptions,
  ) {
    if (first != null && last != null) throw badInput('Pass first or last, not both.');
    this.list = list;
    this.backward = last != null || (first == null && before != null && after == null);
    this.size = pageSize(limits, first ?? last);
    const name = this.backward ? 'last' : 'first';
    if (!Number.isInteger(this.size) || this.size < 0) throw badInput(`${name}: expected 0 or more.`);
    const start = after == null ? undefined : this.open('after', after);
    const end = before == null ? undefined : this.open('before', before);
    if (start && end && !isDeepStrictEqual(start.axes, end.axes)) {
      throw badInput('after and before were read at different points in history. Take both from one walk.');
    }
    this.after = start?.position;
    this.before = end?.position;
    this.carried = (start ?? end)?.axes ?? {};
  }

  /** The condition, order and limit that end a query for this window. */
  sql(statement: Statement, alias: string, hidesLimit = false): string {
    return `${this.boundsSql(statement, alias)} ${this.endSql(alias, hidesLimit)}`;
  }

  boundsSql(statement: Statement, alias: string): string {
    const bounds = [
      ...(this.after ? [afterSql(statement, this.order, alias, this.after)] : []),
      ...(this.before ? [afterSql(statement, reversed(this.order), alias, this.before)] : []),
    ];
    return allOf(bounds);
  }

  /**
   * It fetches one row too many. The limit is a literal, since a kept plan must know that it is small. A hidden
   * one has the planner favour the first rows, however few it expects.
   */
  endSql(alias: string, hidesLimit = false): string {
    const limit = this.size + 1;
    return `ORDER BY ${this.orderSql(alias)} LIMIT ${hidesLimit ? `(SELECT ${limit})` : limit}`;
  }

  orderSql(alias: string): string {
    return orderSql(this.backward ? reversed(this.order) : this.order, alias);
  }

  slice<Row>(fetched: readonly Row[]): Slice<Row> {
    const rows = fetched.slice(0, this.size);
    const more = fetched.length > this.size;
    return this.backward
      ? { rows: rows.reverse(), hasPreviousPage: more, hasNextPage: this.before !== undefined }
      : { rows, hasNextPage: more, hasPreviousPage: this.after !== undefined };
  }

  cursor(position: readonly Json[], axes: FixedAxes): string {
    const parts = [this.stamp(), position, axes.commit ?? null, axes.validAt ?? null];
    return Buffer.from(JSON.stringify(parts)).toString('base64url');
  }

  private open(name: string, cursor: string): { position: Json[]; axes: FixedAxes } {
    try {
      const [stamp, position, commit, validAt] = JSON.parse(
        Buffer.from(cursor, 'base64url').toString(),
      ) as unknown[];
      if (stamp !== this.stamp() || !Array.isArray(position) || !/^[\w-]+$/.test(cursor))
        throw new RangeError();
      const axes = {
        commit: commit === null ? undefined : parseCommitNumber(commit),
        validAt: validAt === null ? undefined : parseInstantValue(validAt),
      };
      return { position: parsePosition(this.order, position), axes };
    } catch {
      throw badInput(
        `${name}: this is not a cursor of this list. Pass one that it returned, with the same orderBy.`,
      );
    }
  }

  private stamp(): number {
    return crc32(
      `${this.list} ${this.order.map(({ name, descending }) => (descending ? `-${name}` : name)).join()}`,
    );
  }
}

/** The order of a list that one whole-number column sorts. */
export function numberedBy(column: string): SortKey[] {
  return [{ name: column, column, type: 'bigint', nullable: false, descending: false }];
}

export const BY_NAME: readonly SortKey[] = [
  { name: 'name', column: 'name', type: 'text', nullable: false, descending: false },
];
