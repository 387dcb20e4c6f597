import type { DiffOptions } from '../library/compare-points';
import type { ReadOptions } from '../library/find-record';
import type { HistoryOptions, LogOptions } from '../library/history';
import { AS_OF_ARG, ID_ARG, PAGE_ARGS, READ_ARGS, TIME_ARGS } from './arguments';
import { optional, required, resolved, type OutputFields } from './define';
import {
  CommitConnection,
  CommitType,
  FieldBlameType,
  FieldChangeType,
  HISTORY_ARGS,
  NodeInterface,
  RecordInterface,
  RevisionConnection,
  TagConnection,
} from './history-types';
import { AsOfScalar, CommitNumberScalar, InstantScalar } from './scalars';

interface ById {
  readonly id: string;
}

/** The queries that every model has. */
export const historyQueries: OutputFields = {
  record: resolved(
    optional(() => RecordInterface, 'A record of any entity. Null if it does not exist at that point.'),
    { ...ID_ARG, ...READ_ARGS },
    (_, args: ById & ReadOptions, session) => session.record(args.id, args),
  ),
  node: resolved(
    optional(() => NodeInterface, 'The record or view that an id names, for Relay. Null if there is none.'),
    ID_ARG,
    (_, { id }: ById, session) => session.record(id),
  ),
  history: resolved(
    required(() => RevisionConnection, "A record's versions, oldest first, deletions too."),
    { ...ID_ARG, ...AS_OF_ARG, ...HISTORY_ARGS },
    (_, args: ById & HistoryOptions, session) => session.history(args.id, args),
  ),
  diff: resolved(
    required(() => [FieldChangeType], 'The fields of a record that differ between two points.'),
    {
      ...ID_ARG,
      from: required(() => AsOfScalar, 'The point that gives each before.'),
      to: optional(() => AsOfScalar, 'The point that gives each after. By default, the newest commit.'),
      validAt: optional(() => InstantScalar, "The valid time for both. By default, each point's own."),
    },
    (_, args: ById & DiffOptions, session) => session.diff(args.id, args),
  ),
  blame: resolved(
    required(
      () => [FieldBlameType],
      'For each field, the revision that last changed it. Empty if the record does not exist.',
    ),
    { ...ID_ARG, ...TIME_ARGS },
    (_, args: ById & ReadOptions, session) => session.blame(args.id, args),
  ),
  tags: resolved(
    required(() => TagConnection, 'The tags, by name.'),
    PAGE_ARGS,
    (_, args: object, session) => session.tags(args),
  ),
  commit: resolved(
    optional(() => CommitType, 'The newest commit at a point. Null before the first.'),
    AS_OF_ARG,
    (_, { asOf }: HistoryOptions, session) => session.commitAt(asOf),
  ),
  commits: resolved(
    required(() => CommitConnection, 'The log, oldest first.'),
    {
      since: optional(() => CommitNumberScalar, 'Lists only the commits after this one.'),
      ...AS_OF_ARG,
      ...HISTORY_ARGS,
    },
    (_, args: LogOptions, session) => session.commits(args),
  ),
};
