import { ID } from 'type-graphql';
import type { ChangeOptions, ChangeSet } from '../library/change-set';
import type { ReferenceInput } from '../library/entity-types';
import type { Session } from '../library/session';
import { canPin, type Entity, type Relation } from '../model/entity';
import { parseIdOf } from '../model/ids';
import { upperFirst } from '../model/naming';
import type { Verb } from '../store/write/change';
import type { CommitOptions } from '../store/write/commit-details';
import { inputType, optional, required, type Slots, type TypeClass } from './define';
import { typesOf } from './entity-types';
import { perEntity } from './per-entity';
import { EXPECTED_VERSION_ARG, MERGE_ARG, validArg } from './write-types';

type Values = Readonly<Record<string, unknown>>;

export interface WriteArgs extends ChangeOptions {
  readonly id: string;
  readonly key: string;
  readonly input: Values;
  readonly patch: Values;
  readonly commit?: CommitOptions | null;
}

/** One way to write one record. It is both a mutation and a field of `Change`, with the same arguments. */
export interface EntityWrite {
  readonly name: string;
  readonly description: string;
  readonly args: Slots;
  readonly changeType: TypeClass;
  /** A session commits it at once; a change set only lists it. */
  readonly apply: (to: Session | ChangeSet, args: WriteArgs) => unknown;
}

export const writesOf = perEntity((entity): EntityWrite[] => {
  const { name, entityClass } = entity;
  const types = typesOf(entity);
  const id = required(() => ID, 'The id. A view id also gives expectedVersion.');
  const input = required(() => types.input, 'The whole state.');
  const valid = entity.validTime ? validArg() : {};
  const conditions = { ...valid, ...EXPECTED_VERSION_ARG };
  const write = (verb: Verb, description: string, args: Slots, apply: EntityWrite['apply']): EntityWrite => ({
    name: verb + name,
    description,
    args,
    changeType: inputType(`${upperFirst(verb)}${name}Change`, description, args),
    apply,
  });
  const optionsOf = (args: WriteArgs, viewed?: number): ChangeOptions & CommitOptions => ({
    ...args.commit,
    valid: args.valid,
    expectedVersion: args.expectedVersion ?? viewed,
    merge: args.merge,
  });

  return [
    write(
      'create',
      `Creates one ${name}.`,
      { key: optional(() => String, 'By default, a new UUIDv7.'), input, ...valid },
      (to, args) =>
        to.create(entityClass, withKeys(entity, args.input), { ...optionsOf(args), key: args.key }),
    ),
    write(
      'put',
      `Sets the whole state of one ${name}, and creates it if need be.`,
      { key: required(() => String, 'The key.'), input, ...conditions },
      (to, args) => to.put(entityClass, args.key, withKeys(entity, args.input), optionsOf(args)),
    ),
    write(
      'update',
      `Sets some fields of one ${name}.`,
      { id, patch: required(() => types.patch, 'The fields to set.'), ...conditions, ...MERGE_ARG },
      (to, args) => {
        const { key, view } = parseIdOf(entity, args.id);
        return to.update(entityClass, key, withKeys(entity, args.patch), optionsOf(args, view?.version));
      },
    ),
    write('delete', `Deletes one ${name}. Its history stays.`, { id, ...conditions }, (to, args) => {
      const { key, view } = parseIdOf(entity, args.id);
      return to.delete(entityClass, key, optionsOf(args, view?.version));
    }),
  ];
});

/** GraphQL names a relation's target by id, and the library by key. */
function withKeys(entity: Entity, values: Values): Values {
  const converted = { ...values };
  for (const relation of entity.relations) {
    const given = values[relation.name] as ReferenceArg | null | undefined;
    if (given) converted[relation.name] = toReference(relation, given);
  }
  return converted;
}

type ReferenceArg = Omit<Exclude<ReferenceInput, string>, 'key'> & { readonly id: string };

function toReference(relation: Relation, { id, ...given }: ReferenceArg): ReferenceInput {
  const { key, view } = parseIdOf(relation.target, id);
  const viewed = canPin(relation) && given.pin !== false ? view?.version : undefined;
  return { ...given, key, version: given.version ?? viewed };
}
