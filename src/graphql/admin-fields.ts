import { Float } from 'type-graphql';
import type { Space } from '../library/spaces';
import type { SpaceCounts } from '../store/spaces';
import type { CommitOptions } from '../store/write/commit-details';
import { ID_ARG, PAGE_ARGS } from './arguments';
import { connectionType } from './connection';
import { objectType, required, resolved, type OutputField, type OutputFields } from './define';
import { CommitInput, CommitPayload } from './write-types';

const SpaceType = objectType('Space', 'A tenant, with its own records, commits and tags.', {
  name: required(() => String, 'What the x-annals-space header takes.'),
  recordCount: count('records', 'The records that it holds at its newest commit.'),
  versionCount: count('versions', 'Its versions, tombstones included.'),
  commitCount: count('commits', 'Its commits.'),
});

const SpaceConnection = connectionType('Space', () => SpaceType);

export const adminQueries: OutputFields = {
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
