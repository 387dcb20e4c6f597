import { Access } from '../../model/access';
import { Reader } from '../read/reader';
import { selectAllCommitVersions } from '../read/select-commit-versions';
import { timelineAfter } from '../read/select-timelines';
import type { NewVersion } from './draft';
import type { Written } from './plan-commit';
import { contentsOver } from './record-state';

/**
 * An earlier attempt's commit and versions, as the reader's caller may see them now. It runs after the
 * transaction, since the first attempt may have been in the same group.
 */
export async function selectReplay(
  reader: Reader,
  number: number,
): Promise<Pick<Written, 'commit' | 'versions'>> {
  // A commit that was accepted must be answerable, whatever its size.
  const limits = { ...reader.limits, changes: Infinity };
  const readerFor = (access: Access): Reader =>
    new Reader(reader.database, reader.model, limits, reader.space, access, () => reader.head());
  const rows = await selectAllCommitVersions(readerFor(reader.access), number);
  const versions = await Promise.all(
    rows.map(async (row): Promise<NewVersion> => {
      const { entity, key, version, period } = row;
      const before = await timelineAfter(reader, entity, { key, version: version - 1, period });
      return { ...row, replaced: contentsOver(before, period) };
    }),
  );
  // The commit is the caller's own, even if its records have left their sight.
  return { commit: await readerFor(Access.ALL).commit(number), versions };
}
