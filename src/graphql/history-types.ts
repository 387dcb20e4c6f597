import { ID, Int } from 'type-graphql';
import type { Commit, Revision, RevisionOptions } from '../library/revisions';
import type { Tag } from '../library/tags';
import type { VersionedRecord } from '../model/versioned-record';
import { PAGE_ARGS } from './arguments';
import { connectionType } from './connection';
import {
  enumType,
  inputType,
  interfaceType,
  objectType,
  optional,
  required,
  resolved,
  type OutputFields,
  type Slots,
  type TypeClass,
} from './define';
import { CommitNumberScalar, InstantScalar, JsonScalar } from './scalars';
import { InstantFilter, StringFilter } from './value-types';

const NODE_FIELDS: Slots = {
  id: required(() => ID, 'The live id, or a view id when read from the past or through a pin.'),
};

export const NodeInterface = interfaceType('Node', 'An object that node(id:) can read again.', NODE_FIELDS);

export const RECORD_FIELDS: OutputFields = {
  ...NODE_FIELDS,
  key: required(() => String, 'Names the record within its entity and space.'),
  version: required(() => Int, 'Counts from 1, with no gap.'),
  commit: resolved(
    required(() => CommitType, 'The commit that wrote this version.'),
    {},
    (record: VersionedRecord, _, session) => session.commitOf(record),
  ),
};

export const RecordInterface = interfaceType(
  'Record',
  'One version of a record, seen from one viewpoint.',
  RECORD_FIELDS,
);

const OperationEnum = enumType('Operation', 'What a version did to its record.', {
  CREATE: 'Brought it into being, for the first time or after a deletion.',
  UPDATE: 'Changed its fields.',
  DELETE: 'Deleted it. Its earlier versions stay.',
  ERASE: 'Removed the content of all its earlier versions.',
});

export const PeriodType = objectType('Period', 'A half-open stretch of valid time.', {
  from: required(() => InstantScalar, 'Its first instant.'),
  to: optional(() => InstantScalar, 'The first instant after it; null for no end.'),
});

export const FieldChangeType = objectType('FieldChange', 'One field, before and after.', {
  field: required(() => String, 'The name of the field.'),
  before: optional(() => JsonScalar, 'The old value. A relation is { key, pinnedVersion }.'),
  after: optional(() => JsonScalar, 'The new value.'),
});

/** What a stored version and a planned one have in common. */
export const OUTLINE_FIELDS: Slots = {
  recordId: required(() => ID, 'The live id of the record.'),
  version: required(() => Int, 'The number of the version.'),
  operation: required(() => OperationEnum, 'What the version does to its record.'),
  valid: optional(() => PeriodType, 'The period that it covers; null for an entity without valid time.'),
};

const HistoryWhereInput = inputType(
  'HistoryWhere',
  'Conditions on commits or on revisions. All that are given must hold.',
  {
    author: optional(() => StringFilter, "The commit's author."),
    at: optional(() => InstantFilter, "The commit's time."),
    entity: optional(() => String, 'The name of an entity that was written.'),
    changed: optional(() => String, 'The name of a field that was changed, set or cleared.'),
  },
);

export const HISTORY_ARGS: Slots = {
  where: optional(() => HistoryWhereInput, 'Which to list.'),
  ...PAGE_ARGS,
};

export const CommitType: TypeClass = objectType('Commit', 'The versions that were written together.', {
  id: required(() => ID, "Identifies this commit, as seen from here, in a client's cache."),
  number: required(() => CommitNumberScalar, 'Counts from 1 in each space, with no gap.'),
  at: required(() => InstantScalar, 'When it was recorded. Each commit is later than the last.'),
  author: optional(() => String, 'Who wrote it.'),
  approver: optional(
    () => String,
    'Who approved it, if it applied a proposal. The author is then the proposer.',
  ),
  reason: optional(() => String, 'Why it was written.'),
  metadata: optional(() => JsonScalar, 'What the writer chose to keep with it.'),
  hash: required(() => String, 'SHA-256, in hex, over this commit, its versions and the hash before it.'),
  revisions: resolved(
    required(() => RevisionConnection, 'Its versions, in the order of writing.'),
    HISTORY_ARGS,
    (commit: Commit, args: RevisionOptions) => commit.revisions(args),
  ),
});

export const RevisionType: TypeClass = objectType('Revision', 'A version, as history lists it.', {
  ...OUTLINE_FIELDS,
  cid: resolved(
    optional(
      () => String,
      'A CIDv1 of the content. Null without content, or without the right to every field.',
    ),
    {},
    (revision: Revision) => revision.cid(),
  ),
  commit: resolved(
    required(() => CommitType, 'The commit that wrote it.'),
    {},
    (revision: Revision) => revision.commit(),
  ),
  record: resolved(
    optional(
      () => RecordInterface,
      'Its content, seen from its own commit. Null for a deletion, and once erased.',
    ),
    {},
    (revision: Revision) => revision.record(),
  ),
  changes: resolved(
    required(() => [FieldChangeType], 'The fields that it changed.'),
    {},
    (revision: Revision) => revision.changes(),
  ),
  previous: resolved(
    optional(() => RevisionType, 'The version before it.'),
    {},
    (revision: Revision) => revision.previous(),
  ),
  next: resolved(
    optional(() => RevisionType, 'The version after it, up to the point that is being read.'),
    {},
    (revision: Revision) => revision.next(),
  ),
});

export const RevisionConnection = connectionType('Revision', () => RevisionType);
export const CommitConnection = connectionType('Commit', () => CommitType);

export const FieldBlameType = objectType('FieldBlame', 'Where a field got its value.', {
  field: required(() => String, 'The name of the field.'),
  revision: required(() => RevisionType, 'The revision that last changed it.'),
});

export const TagType = objectType(
  'Tag',
  'A name for a commit. It never moves, and "tag:<name>" reads there.',
  {
    name: required(() => String, 'Unique in its space.'),
    commit: resolved(
      required(() => CommitType, 'The commit that it names.'),
      {},
      (tag: Tag) => tag.commit(),
    ),
  },
);

export const TagConnection = connectionType('Tag', () => TagType);
