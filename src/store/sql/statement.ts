import { Access } from '../../model/access';
import type { Entity } from '../../model/entity';
import { AnnalsError } from '../../model/errors';
import type { Viewpoint } from '../../time/viewpoint';
import type { Sql } from '../database';
import { currentTable, versionsTable } from './names';

/** A viewpoint, as SQL expressions. */
export interface At {
  readonly commit: string;
  readonly validAt: string;
  /** Whether few commits have followed it, so that the current tables are the cheaper way in. */
  readonly recent: boolean;
}

type Axes = Pick<Viewpoint, 'commit' | 'validAt'>;

/** PostgreSQL's protocol counts parameters in 16 bits. */
const MAX_PARAMETERS = 65_535;

/** How a statement names tables: as they are, or as one caller may see them. */
export interface Tables {
  readonly access: Access;
  versions(statement: Statement, entity: Entity): string;
  current(statement: Statement, entity: Entity): string;
  commits(statement: Statement): string;
}

/** The writer plans with everything in view. */
const UNGUARDED: Tables = {
  access: Access.ALL,
  versions: (_, entity) => versionsTable(entity),
  current: (_, entity) => currentTable(entity),
  commits: () => 'annals.commits',
};

/** Collects one statement's parameters. Users' text reaches SQL only through `param`. */
export class Statement {
  /** The space's parameter, which leads every predicate. */
  readonly space = '$1::text';
  readonly access: Access;
  private values: unknown[];
  private aliases = { count: 0 };

  constructor(
    space: string,
    private readonly tables = UNGUARDED,
  ) {
    this.values = [space];
    this.access = tables.access;
  }

  /** Goes on with the same statement, seeing other tables. */
  through(tables: Tables): Statement {
    return Object.assign(new Statement('', tables), { values: this.values, aliases: this.aliases });
  }

  versions(entity: Entity): string {
    return this.tables.versions(this, entity);
  }

  current(entity: Entity): string {
    return this.tables.current(this, entity);
  }

  commits(): string {
    return this.tables.commits(this);
  }

  param(value: unknown, type: string): string {
    if (this.values.length === MAX_PARAMETERS) {
      const message = 'where: there are too many conditions. Put a long list of values in one `in`.';
      throw new AnnalsError('LIMIT_EXCEEDED', message, { limit: 'conditions' });
    }
    return `$${this.values.push(value)}::${type}`;
  }

  /**
   * A parameter whose value the planner does not see. PostgreSQL keeps a prepared statement's plan only if it
   * looks no dearer than one made for the values at hand, and planning these costs more than running them.
   */
  opaque(value: unknown, type: string): string {
    return `(SELECT ${this.param(value, type)})`;
  }

  alias(): string {
    return `t${++this.aliases.count}`;
  }

  at(viewpoint: Axes, recent: boolean): At {
    return new LazyAt(this, viewpoint, recent);
  }

  /** A batch as a table named `ask`, with a row for each item. Its column `n` counts from 1. */
  batch<T>(items: readonly T[], columns: Record<string, [type: string, pick: (item: T) => unknown]>): string {
    const arrays = Object.values(columns).map(([type, pick]) => this.opaque(items.map(pick), `${type}[]`));
    return `unnest(${arrays.join(', ')}) WITH ORDINALITY AS ask(${Object.keys(columns).join(', ')}, n)`;
  }

  /** A batch of keys, each with a viewpoint of its own, so that one statement serves any mix of them. */
  batchAt(asks: readonly KeyAt[], recent: boolean): { from: string; at: At } {
    const from = this.batch(asks, {
      key: ['text', ({ key }) => key],
      commit_number: ['bigint', ({ viewpoint }) => viewpoint.commit],
      valid_at: ['timestamptz', ({ viewpoint }) => viewpoint.validAt],
    });
    return { from, at: { commit: 'ask.commit_number', validAt: 'ask.valid_at', recent } };
  }

  sql(text: string): Sql {
    return { text, values: this.values };
  }
}

/**
 * PostgreSQL refuses a parameter that nothing uses, so each axis becomes one when it is first read. It is a class
 * because V8 keeps an object literal's getters, and all that they reach, until a full garbage collection.
 */
class LazyAt implements At {
  #commit: string | undefined;
  #validAt: string | undefined;

  constructor(
    private readonly statement: Statement,
    private readonly axes: Axes,
    readonly recent: boolean,
  ) {}

  get commit(): string {
    return (this.#commit ??= this.statement.opaque(this.axes.commit, 'bigint'));
  }

  get validAt(): string {
    return (this.#validAt ??= this.statement.opaque(this.axes.validAt, 'timestamptz'));
  }
}

export interface KeyAt {
  readonly key: string;
  readonly viewpoint: Viewpoint;
}

/** Hands out the rows of a batch, whose first cell is `ask.n::int`, to the items that asked. */
export function byAsk<T>(count: number, rows: readonly unknown[][], decode: (row: unknown[]) => T): T[][] {
  const results = Array.from({ length: count }, (): T[] => []);
  for (const row of rows) results[(row[0] as number) - 1]!.push(decode(row));
  return results;
}
