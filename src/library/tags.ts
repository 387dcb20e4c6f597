import { AnnalsError, badInput, parsing } from '../model/errors';
import { parseKey } from '../model/text';
import type { Reader, TimeOptions } from '../store/read/reader';
import { BY_NAME, Window, type PageOptions } from '../store/read/window';
import { countTags, insertTag, selectTag, selectTags, type TagRow } from '../store/tags';
import type { CommitOptions } from '../store/write/commit-details';
import { parseAsOf } from '../time/as-of';
import type { Binding } from './binding';
import { toPage, type Page } from './page';
import { readCommit, type Commit } from './revisions';

/** A name for a commit. It never moves, and `"tag:<name>"` reads there. */
export interface Tag {
  readonly name: string;
  commit(): Promise<Commit>;
}

export type TagOptions = Pick<TimeOptions, 'asOf'> & Pick<CommitOptions, 'idempotencyKey'>;

export async function createTag(
  binding: Binding,
  given: string,
  { asOf, idempotencyKey }: TagOptions,
): Promise<Tag> {
  const name = parsing('name', () => parseKey(given));
  const point = asOf == null ? null : parsing('asOf', () => parseAsOf(asOf));
  const [reader, { effect }] = await binding.write(
    { changes: [], request: ['createTag', name, point], effect: (locked) => storeTag(locked, name, asOf) },
    { idempotencyKey },
  );
  return toTag(reader, { name, commit: effect as number });
}

/** Returns the number of the commit that it named. */
async function storeTag(reader: Reader, name: string, asOf: TimeOptions['asOf']): Promise<number> {
  // In an empty space, resolving an instant would wait for a first writer, who may be waiting for this lock.
  const isEmpty = (await reader.head()).commit === 0;
  const commit = isEmpty ? 0 : (await reader.viewpoint({ asOf })).commit;
  if (commit === 0)
    throw badInput('There is no commit to tag at that point. Write something first, or pass a later asOf.');
  if (await insertTag(reader, { name, commit }, reader.access.caller.subject ?? null)) return commit;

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
  return { name, commit: async () => (await readCommit({ reader, upTo: commit, fixed: true }, commit))! };
}
