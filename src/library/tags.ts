import { AnnalsError, badInput, parsing } from '../model/errors';
import { parseKey } from '../model/text';
import type { Reader, TimeOptions } from '../store/read/reader';
import { BY_NAME, Window, type PageOptions } from '../store/read/window';
import { countTags, insertTag, selectTag, selectTags, type TagRow } from '../store/tags';
import { parseCommitDetails } from '../store/write/commit-details';
import type { Binding } from './binding';
import { toPage, type Page } from './page';
import { readCommit, type Commit } from './revisions';

/** A name for a commit. It never moves, and `"tag:<name>"` reads there. */
export interface Tag {
  readonly name: string;
  commit(): Promise<Commit>;
}

export async function createTag(binding: Binding, given: string, { asOf }: TimeOptions): Promise<Tag> {
  const reader = binding.reader();
  const { author } = parseCommitDetails(binding.access, {});
  const name = parsing('name', () => parseKey(given));
  const { commit } = await reader.viewpoint({ asOf });
  if (commit === 0)
    throw badInput('There is no commit to tag at that point. Write something first, or pass a later asOf.');
  if (await insertTag(reader, { name, commit }, author)) return toTag(reader, { name, commit });

  const taken = (await selectTag(reader, name))!;
  const message = `The tag "${name}" already names commit ${taken.commit}, and tags never move. Choose another name.`;
  throw new AnnalsError('ALREADY_EXISTS', message);
}

export async function readTags(reader: Reader, options: PageOptions): Promise<Page<Tag>> {
  const window = new Window(reader.limits, `${reader.space} tags`, BY_NAME, options);
  return toPage(window.slice(await selectTags(reader, window)), {
    node: (row) => toTag(reader, row),
    cursor: ({ name }) => window.cursor([name], {}),
    count: () => countTags(reader),
  });
}

function toTag(reader: Reader, { name, commit }: TagRow): Tag {
  return { name, commit: async () => (await readCommit({ reader, upTo: commit }, commit))! };
}
