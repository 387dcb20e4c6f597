import type { Queryable } from '../database';
import type { Statement } from '../sql/statement';

/** Where a read's statements run, and whose view of the tables they take. */
export interface Source {
  readonly database: Queryable;
  statement(): Statement;
}
