import type { Instant } from '../../time/instant';
import { pastViewpoint, type Viewpoint } from '../../time/viewpoint';
import type { Reader } from '../read/reader';

/**
 * What `asOf` makes of each of many ascending instants, in a flat number of statements. Resolving the latest that
 * has passed waits for writers, which settles all before it. Those still to come cost no statement.
 */
export async function recordedViewpoints(reader: Reader, instants: readonly Instant[]): Promise<Viewpoint[]> {
  const { now } = await reader.head();
  const settled = instants.filter((instant) => instant <= now).slice(0, -1);
  const rest = await Promise.all(instants.slice(settled.length).map((asOf) => reader.viewpoint({ asOf })));
  if (settled.length === 0) return rest;

  const statement = reader.statement();
  const asks = statement.batch(settled, { at: ['timestamptz', (instant) => instant] });
  const rows = await reader.database.rows<[number | null]>(
    statement.sql(`SELECT (SELECT c.number::float8 FROM ${statement.commits()} c
        WHERE c.space = ${statement.space} AND c.at <= ask.at ORDER BY c.at DESC LIMIT 1)
      FROM ${asks} ORDER BY ask.n`),
  );
  return [...rows.map(([commit], index) => pastViewpoint(commit ?? 0, settled[index]!)), ...rest];
}
