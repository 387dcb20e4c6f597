import type { Model } from '../../model/model';
import type { Queryable } from '../database';
import { versionsTable, VIA } from '../sql/names';
import type { Position, SpaceCache } from './space-cache';

/** Past this many versions, starting afresh is cheaper than hearing of each. */
const MAX_TOUCHES = 10_000;

/**
 * Brings a cache to a head that was just read. `before` is where the cache stood when that read began. The
 * hashes show a database that was restored to another history, whose commits reuse the numbers.
 */
export async function catchUp(
  database: Queryable,
  model: Model,
  space: string,
  cache: SpaceCache,
  before: Position,
  head: Position,
): Promise<void> {
  const from = cache.position;
  const diverged = head.commit < before.commit || (head.commit === from.commit && head.hash !== from.hash);
  if (!diverged && head.commit <= from.commit) return;
  if (diverged || from.commit === 0) {
    cache.reset(head);
    return;
  }

  const written = model.entities.map(
    (entity, index) => `(SELECT ${index}, key, commit_number, _operation FROM ${versionsTable(entity)}
      WHERE space = $1 AND ${VIA.log} AND commit_number > $2 AND commit_number <= $3
      ORDER BY commit_number, _ordinal LIMIT ${MAX_TOUCHES})`,
  );
  const rows = await database.rows<[number, string, number, boolean]>({
    text: `SELECT entity, key, number::float8, operation = 'ERASE'
      FROM (${written.join(' UNION ALL ')}) touches(entity, key, number, operation)
      WHERE (SELECT encode(hash, 'hex') FROM annals.commits WHERE space = $1 AND number = $2) = $4 ORDER BY number`,
    values: [space, from.commit, head.commit, from.hash],
  });
  // Every commit writes a version, so no rows means that the hash differed, or an entity of a later release.
  if (rows.length === 0 || rows.length >= MAX_TOUCHES) cache.reset(head);
  else
    cache.advance(
      head,
      rows.map(([index, key, commit, erases]) => ({ entity: model.entities[index]!, key, commit, erases })),
    );
}
