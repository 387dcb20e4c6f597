import { DeleteQueryBuilder, InsertQueryBuilder, UpdateQueryBuilder, type QueryBuilder } from 'typeorm';
import { SetupError } from './errors';
import type { EntityClass } from './versioned-record';

type Builder = Pick<QueryBuilder<object>, 'expressionMap'>;

const guarded = new Set<unknown>();

/**
 * Has TypeORM refuse to write this class, with the remedy. The tables would refuse too, but in terms of
 * triggers and rights.
 *
 * TypeORM's own hooks cannot do it: listeners miss plain objects and `delete`, and a subscriber belongs to one
 * DataSource. All its writes end in one of three builders, so those are wrapped. Other entities pass through.
 */
export function refuseTypeOrmWrites(entityClass: EntityClass): void {
  if (guarded.size === 0) {
    guard(InsertQueryBuilder.prototype, 'insert', 'create');
    guard(UpdateQueryBuilder.prototype, 'update', 'update');
    guard(DeleteQueryBuilder.prototype, 'delete', 'delete');
  }
  guarded.add(entityClass);
}

function guard(
  prototype: { execute: (this: Builder) => Promise<unknown> },
  verb: string,
  remedy: string,
): void {
  const { execute } = prototype;
  prototype.execute = function () {
    const alias = this.expressionMap.mainAlias;
    if (!alias?.hasMetadata || !guarded.has(alias.metadata.target)) return execute.call(this);
    const { name } = alias.metadata;
    const advice = `Write through a session, as in annals.session().${remedy}(${name}, …).`;
    return Promise.reject(
      new SetupError(`${name} is versioned, so TypeORM may not ${verb} its rows. ${advice}`),
    );
  };
}
