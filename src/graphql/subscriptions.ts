import type { FollowOptions, WatchOptions } from '../library/follow';
import { ID_ARG } from './arguments';
import { optional, required, resolved, type OutputFields, type Slots } from './define';
import { CommitType, HISTORY_ARGS, RevisionType } from './history-types';
import { CommitNumberScalar } from './scalars';

const SINCE_ARG: Slots = {
  since: optional(() => CommitNumberScalar, 'Starts after this commit. By default, after the newest.'),
};

export const subscriptions: OutputFields = {
  commits: resolved(
    required(() => CommitType, 'The log, oldest first, and then each new commit, with no gap or repeat.'),
    { ...SINCE_ARG, where: HISTORY_ARGS.where! },
    (_, args: FollowOptions, session) => session.follow(args),
  ),
  history: resolved(
    required(() => RevisionType, "A record's versions, oldest first, and then each new one, deletions too."),
    { ...ID_ARG, ...SINCE_ARG },
    (_, args: WatchOptions & { readonly id: string }, session) => session.watch(args.id, args),
  ),
};
