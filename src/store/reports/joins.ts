import { canPin, type Relation } from '../../model/entity';
import { columnOf, pinColumnOf, recordColumns } from '../sql/names';
import { pinnedContent, recordAt } from '../sql/sources';
import type { Subject } from '../sql/where';

/** The to-one relations that a statement goes through. Paths that start alike share their joins. */
export class Joins {
  private readonly joined = new Map<string, { alias: string; sql: string }>();

  constructor(private readonly root: Subject) {}

  /** The alias of the record that these relations lead to. Its columns are null where there is none. */
  aliasOf(through: readonly Relation[]): string {
    return through.reduce((owner, relation) => this.join(owner, relation), this.root.alias);
  }

  sql(): string {
    return [...this.joined.values()].map(({ sql }) => sql).join('\n');
  }

  private join(owner: string, relation: Relation): string {
    const name = `${owner}.${relation.name}`;
    if (!this.joined.has(name)) {
      const alias = this.root.statement.alias();
      this.joined.set(name, {
        alias,
        sql: `LEFT JOIN LATERAL ${this.shown(owner, relation)} ${alias} ON TRUE`,
      });
    }
    return this.joined.get(name)!.alias;
  }

  /** The version that the relation's field shows, or no row. */
  private shown(owner: string, relation: Relation): string {
    const { statement, at } = this.root;
    const { target } = relation;
    const key = `${owner}.${columnOf(relation)}`;
    if (!canPin(relation)) return recordAt(statement, target, key, at);

    const pin = `${owner}.${pinColumnOf(relation)}`;
    const v = statement.alias();
    const select = `SELECT ${recordColumns(target)} FROM`;
    const pinned = `${select} ${pinnedContent(statement, target, key, pin)} ${v}`;
    if (relation.mode === 'pinned') return `(${pinned})`;
    return `(${pinned} UNION ALL ${select} ${recordAt(statement, target, key, at)} ${v} WHERE ${pin} IS NULL)`;
  }
}
