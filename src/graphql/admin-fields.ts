import { Float, ID, Int } from 'type-graphql';
import type { RecordReadOptions } from '../library/read-audit';
import type { Space } from '../library/spaces';
import type { VerifyOptions } from '../library/verify';
import type { SpaceCounts } from '../store/spaces';
import type { CommitOptions } from '../store/write/commit-details';
import { ID_ARG, PAGE_ARGS } from './arguments';
import { connectionType } from './connection';
import {
  inputType,
  objectType,
  optional,
  required,
  resolved,
  type OutputField,
  type OutputFields,
} from './define';
import { CommitNumberScalar, InstantScalar } from './scalars';
import { InstantFilter, StringFilter } from './value-types';
import { CommitInput, CommitPayload } from './write-types';

const SpaceType = objectType('Space', 'A tenant, with its own records, commits and tags.', {
  name: required(() => String, 'What the x-annals-space header takes.'),
  recordCount: count('records', 'The records that it holds at its newest commit.'),
  versionCount: count('versions', 'Its versions, tombstones included.'),
  commitCount: count('commits', 'Its commits.'),
});

const SpaceConnection = connectionType('Space', () => SpaceType);

const CHECKPOINT = {
  number: required(() => CommitNumberScalar, "The commit's number."),
  hash: required(() => String, "The commit's hash, in hex."),
};
const HeadType = objectType(
  'VerificationHead',
  'A commit whose hash stands for all history up to it.',
  CHECKPOINT,
);
const ExpectInput = inputType('VerificationInput', "A commit's hash that was kept elsewhere.", CHECKPOINT);

const ProblemType = objectType('VerificationProblem', 'Stored data that Annals did not write.', {
  commitNumber: optional(() => CommitNumberScalar, 'The commit at fault, if one can be named.'),
  recordId: optional(() => ID, 'The record at fault, if one can be named.'),
  message: required(() => String, 'What is wrong.'),
});

const VerificationType = objectType('Verification', 'What a check of one space found.', {
  ok: required(() => Boolean, 'Whether every check passed.'),
  commitsChecked: required(() => Float, 'The commits whose hashes were confirmed.'),
  versionsChecked: required(() => Float, 'The versions that were checked, tombstones included.'),
  head: optional(() => HeadType, 'The newest stored commit. Null in an empty space.'),
  problem: optional(() => ProblemType, 'The first problem found.'),
});

const RecordReadType = objectType('RecordRead', 'A read of an entity that audits reads.', {
  reader: optional(() => String, "The caller's subject, if they had one."),
  at: required(() => InstantScalar, 'When it was read.'),
  entity: required(() => String, "The entity's name."),
  recordId: optional(() => ID, 'The live id. Null for a read of the entity as a whole, such as a count.'),
  version: optional(() => Int, 'The version that was read. Null where recordId is.'),
  asOf: required(() => CommitNumberScalar, 'The commit that it was read at.'),
  validAt: required(() => InstantScalar, 'The valid time that it was read at.'),
});

const RecordReadConnection = connectionType('RecordRead', () => RecordReadType);

const RecordReadWhereInput = inputType(
  'RecordReadWhere',
  'Conditions on reads. All that are given must hold.',
  {
    reader: optional(() => StringFilter, 'Who read.'),
    entity: optional(() => String, 'The name of the entity that was read.'),
    recordId: optional(() => ID, 'The record that was read, in any version.'),
    at: optional(() => InstantFilter, 'When it was read.'),
  },
);

export const adminQueries: OutputFields = {
  recordReads: resolved(
    required(() => RecordReadConnection, 'For admins: who read which records, oldest first.'),
    { where: optional(() => RecordReadWhereInput, 'Which to list.'), ...PAGE_ARGS },
    (_, args: RecordReadOptions, session) => session.recordReads(args),
  ),
  verify: resolved(
    required(() => VerificationType, 'For admins: checks the hash chain, and the current tables against it.'),
    { expect: optional(() => ExpectInput, 'Catches a chain that was rewritten or truncated.') },
    (_, args: VerifyOptions, session) => session.verify(args),
  ),
  spaces: resolved(
    required(() => SpaceConnection, 'For admins: the spaces that they may use, by name.'),
    PAGE_ARGS,
    (_, args: object, session) => session.spaces(args),
  ),
};

export const adminMutations: OutputFields = {
  createSpace: resolved(
    required(() => SpaceType, 'For admins: creates an empty space.'),
    { name: required(() => String, 'Up to 63 letters, digits, ".", "_" and "-".') },
    (_, { name }: { name: string }, session) => session.createSpace(name),
  ),
  rebuildCurrent: resolved(
    required(
      () => Float,
      'For admins: rebuilds the current tables from the versions, and counts their rows.',
    ),
    {},
    (_, __, session) => session.rebuild(),
  ),
  erase: resolved(
    required(() => CommitPayload, "For admins: removes a record's content from all its versions, for good."),
    { ...ID_ARG, commit: required(() => CommitInput, 'It must give a reason, which is kept.') },
    (_, { id, commit }: { id: string; commit: CommitOptions & { reason: string } }, session) =>
      session.erase(id, commit),
  ),
};

/** A Float, since a count can pass the 32 bits of an Int. */
function count(of: keyof SpaceCounts, description: string): OutputField {
  return resolved(
    required(() => Float, description),
    {},
    async (space: Space) => (await space.counts())[of],
  );
}
