import type { ReadOptions } from '../library/find-record';
import type { HistoryOptions, LogOptions } from '../library/history';
import { AS_OF_ARG, ID_ARG, PAGE_ARGS, READ_ARGS } from './arguments';
import { optional, required, resolved, type OutputFields } from './define';
import { CommitConnection, CommitType, RecordInterface, RevisionConnection } from './history-types';
import { CommitNumberScalar } from './scalars';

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
  history: resolved(
    required(() => RevisionConnection, "A record's versions, oldest first, deletions too."),
    { ...ID_ARG, ...AS_OF_ARG, ...PAGE_ARGS },
    (_, args: ById & HistoryOptions, session) => session.history(args.id, args),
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
      ...PAGE_ARGS,
    },
    (_, args: LogOptions, session) => session.commits(args),
  ),
};
