import { ID } from 'type-graphql';
import type { ReadOptions } from '../library/find-record';
import type { Entity } from '../model/entity';
import { badInput } from '../model/errors';
import { parseIdOf } from '../model/ids';
import { PAGE_ARGS, READ_ARGS, TIME_ARGS } from './arguments';
import { optional, required, resolved, type OutputFields } from './define';
import { listArgs, typesOf } from './entity-types';

interface LookUp extends ReadOptions {
  readonly id?: string | null;
  readonly key?: string | null;
}

export function entityQueries(entity: Entity): OutputFields {
  const { name, entityClass } = entity;
  const types = typesOf(entity);
  return {
    [entity.singular]: resolved(
      optional(() => types.object, `One ${name}, by id or by key. Null if it does not exist at that point.`),
      {
        id: optional(() => ID, 'A live id or a view id.'),
        key: optional(() => String, 'The key.'),
        ...READ_ARGS,
      },
      (_, args: LookUp, session) => {
        const { id, key } = args;
        if (key != null && id == null) return session.get(entityClass, key, args);
        if (key != null || id == null) throw badInput(`${entity.singular}: pass either id or key.`);
        parseIdOf(entity, id);
        return session.record(id, args);
      },
    ),
    [entity.plural]: resolved(
      required(() => types.connection, `The ${name} records that exist at a point.`),
      { ...listArgs(entity), ...TIME_ARGS, ...PAGE_ARGS },
      (_, args: object, session) => session.list(entityClass, args),
    ),
  };
}
