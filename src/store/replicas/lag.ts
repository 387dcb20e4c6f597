import type { Queryable } from '../database';
import type { Replica } from './replica';

/** The bytes of log that each replica has yet to replay, or nothing where either side does not answer. */
export async function selectLags(
  primary: Queryable,
  replicas: readonly Replica[],
): Promise<(number | undefined)[]> {
  if (replicas.length === 0) return [];
  const [row] = await primary
    .rows<[string]>({ text: 'SELECT pg_current_wal_flush_lsn()::text' })
    .catch(() => []);
  return row ? Promise.all(replicas.map((replica) => replica.bytesBehind(row[0]))) : [];
}
