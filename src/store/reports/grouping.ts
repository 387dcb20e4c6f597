import { isSortable, type Entity, type Relation, type ValueField } from '../../model/entity';
import { AnnalsError, badInput } from '../../model/errors';
import { limitExceeded } from '../../model/limits';
import { fieldNamed } from '../../model/model';
import type { Reader } from '../read/reader';

const MAX_PATHS = 32;

/** One checked item of a `groupBy`. */
export interface Grouping {
  readonly path: string;
  /** The relations that lead to the record that holds the value. */
  readonly through: readonly Relation[];
  /** Undefined for that record's key. */
  readonly field: ValueField | undefined;
}

export function parseGroupBy(reader: Reader, entity: Entity, groupBy: unknown): Grouping[] {
  const paths = groupBy ?? [];
  if (!Array.isArray(paths) || !paths.every((path) => typeof path === 'string'))
    throw badInput('groupBy: expected a list of paths, such as ["status", "site.country.name"].');
  if (paths.length > MAX_PATHS) {
    const message = `groupBy: there are too many paths. Give at most ${MAX_PATHS}.`;
    throw new AnnalsError('LIMIT_EXCEEDED', message, { limit: 'groupBy' });
  }
  return [...new Set(paths)].map((path) => parsePath(reader, entity, path));
}

function parsePath({ access, limits }: Reader, entity: Entity, path: string): Grouping {
  const names = path.split('.');
  const through: Relation[] = [];
  for (const [index, name] of names.entries()) {
    const owner = through.at(-1)?.target ?? entity;
    const refuse = (problem: string): Error => badInput(`groupBy: ${owner.name}.${name} ${problem}`);
    if (owner.collections.some((each) => each.name === name))
      throw refuse('holds many records. Aggregate those, and group them by their relation.');
    const field = name === 'key' ? undefined : fieldNamed(owner, name);
    if (field) access.requireField(field);
    if (field?.kind === 'relation') {
      if (through.push(field) > limits.filterDepth)
        throw limitExceeded(limits, 'filterDepth', 'Group through fewer relations.');
      continue;
    }
    if (index < names.length - 1) throw refuse('is not a relation. End the path there.');
    if (field && !isSortable(field)) throw refuse('is a list or JSON. Group by a plain value.');
    return { path, through, field };
  }
  return { path, through, field: undefined };
}
