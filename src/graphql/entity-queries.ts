import { ID } from 'type-graphql';
import type { ReadOptions } from '../library/find-record';
import type { TimelineOptions } from '../library/timeline';
import type { Entity } from '../model/entity';
import { badInput } from '../model/errors';
import { parseIdOf } from '../model/ids';
import { AS_OF_ARG, ID_ARG, PAGE_ARGS, READ_ARGS, TIME_ARGS } from './arguments';
import { connectionType } from './connection';
import { objectType, optional, required, resolved, type OutputFields } from './define';
import { listArgs, typesOf } from './entity-types';
import { PeriodType } from './history-types';
import { perEntity } from './per-entity';
import { InstantScalar } from './scalars';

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
    ...(entity.validTime && { [`${entity.singular}Timeline`]: timelineQuery(entity) }),
  };
}

const timelineQuery = perEntity((entity) => {
  const { name, entityClass } = entity;
  const span = objectType(`${name}Span`, `A period over which one version of a ${name} record is in force.`, {
    valid: required(() => PeriodType, 'The period.'),
    record: required(() => typesOf(entity).object, 'The version, seen from the start of the period.'),
  });
  const connection = connectionType(`${name}Span`, () => span);
  return resolved(
    required(() => connection, `The spans of one ${name} that are in force at a commit, earliest first.`),
    {
      ...ID_ARG,
      ...AS_OF_ARG,
      from: optional(() => InstantScalar, 'Leaves out the spans that end by this instant.'),
      to: optional(() => InstantScalar, 'Leaves out the spans that start at this instant or later.'),
      ...PAGE_ARGS,
    },
    (_, args: TimelineOptions & { id: string }, session) =>
      session.timeline(entityClass, parseIdOf(entity, args.id).key, args),
  );
});
