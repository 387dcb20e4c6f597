import { AnnalsError, parsing } from '../model/errors';
import { parseSpaceName } from '../model/text';
import type { Reader } from '../store/read/reader';
import { BY_NAME, Window, type PageOptions } from '../store/read/window';
import { insertSpace } from '../store/space-lock';
import { countSpaces, selectSpaceCounts, selectSpaces, type SpaceCounts } from '../store/spaces';
import type { Binding } from './binding';
import { toPage, type Page } from './page';

/** A tenant, with its own records, commits and tags. */
export interface Space {
  readonly name: string;
  counts(): Promise<SpaceCounts>;
}

export async function createSpace(binding: Binding, given: string): Promise<Space> {
  binding.access.require('admin', 'create a space');
  const name = parsing('name', () => parseSpaceName(given));
  binding.access.requireSpace(name);
  const reader = binding.store.reader(name, binding.access);
  if (await insertSpace(reader.database, name)) return toSpace(reader, name);
  throw new AnnalsError('ALREADY_EXISTS', `The space "${name}" already exists. Choose another name.`);
}

export async function readSpaces(binding: Binding, options: PageOptions): Promise<Page<Space>> {
  binding.access.require('admin', 'list spaces');
  const reader = binding.reader();
  const window = new Window(reader.limits, 'spaces', BY_NAME, options);
  return toPage(window.slice(await selectSpaces(reader, window)), {
    node: (name) => toSpace(reader, name),
    cursor: (name) => window.cursor([name], {}),
    count: () => countSpaces(reader),
  });
}

function toSpace(reader: Reader, name: string): Space {
  return {
    name,
    counts: () => reader.load('space', name, String, (names) => selectSpaceCounts(reader, names)),
  };
}
