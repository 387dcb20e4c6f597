import { Int } from 'type-graphql';
import type { ChangeOptions } from '../library/change-set';
import type { TagOptions } from '../library/tags';
import { canPin, type Entity } from '../model/entity';
import { upperFirst } from '../model/naming';
import type { CommitOptions } from '../store/write/commit-details';
import { ID_ARG } from './arguments';
import { optional, required, resolved, type OutputFields } from './define';
import { typesOf } from './entity-types';
import { TagType } from './history-types';
import { AsOfScalar, CommitNumberScalar } from './scalars';
import {
  COMMIT_ARG,
  CommitPayload,
  EXPECTED_VERSION_ARG,
  IDEMPOTENCY_KEY_ARG,
  validArg,
} from './write-types';

interface Committed extends ChangeOptions {
  readonly commit?: CommitOptions | null;
}

/** The mutations that work from history. Every model has them. */
export const historyMutations: OutputFields = {
  revert: resolved(
    required(
      () => CommitPayload,
      "Appends a version with an old one's content. It restores a deleted record.",
    ),
    {
      ...ID_ARG,
      toVersion: required(() => Int, 'The version whose content to bring back.'),
      ...validArg("that version's own"),
      ...EXPECTED_VERSION_ARG,
      ...COMMIT_ARG,
    },
    (_, { id, toVersion, commit, ...conditions }: Committed & { id: string; toVersion: number }, session) =>
      session.revert(id, toVersion, { ...commit, ...conditions }),
  ),
  revertCommit: resolved(
    required(
      () => CommitPayload,
      'Undoes a commit with a new one, unless later commits changed the same fields.',
    ),
    { number: required(() => CommitNumberScalar, 'The commit to undo.'), ...COMMIT_ARG },
    (_, { number, commit }: Committed & { number: number }, session) =>
      session.revertCommit(number, commit ?? {}),
  ),
  createTag: resolved(
    required(() => TagType, 'Gives a commit a name, for good.'),
    {
      name: required(() => String, 'A name that the space does not have yet.'),
      asOf: optional(() => AsOfScalar, 'The point whose commit to name. By default, the newest commit.'),
      ...IDEMPOTENCY_KEY_ARG,
    },
    (_, args: TagOptions & { name: string }, session) => session.createTag(args.name, args),
  ),
};

export function repinMutations(entities: readonly Entity[]): OutputFields {
  return Object.fromEntries(
    entities
      .flatMap(({ relations }) => relations.filter(canPin))
      .map(({ owner, name }) => [
        `repin${owner.name}${upperFirst(name)}`,
        resolved(
          required(() => CommitPayload, `Pins ${name} afresh wherever it is stale, in one commit.`),
          {
            where: required(() => typesOf(owner).where, `Which ${owner.name} records to look at.`),
            ...(owner.validTime && validArg()),
            ...COMMIT_ARG,
          },
          (_, { where, valid, commit }: Committed & { where: object }, session) =>
            session.repin(owner.entityClass, name as never, where, { ...commit, valid }),
        ),
      ]),
  );
}
