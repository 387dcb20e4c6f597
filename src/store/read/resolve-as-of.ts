import { setTimeout as sleep } from 'node:timers/promises';
import { badInput, parsing } from '../../model/errors';
import { parseKey } from '../../model/text';
import type { Point } from '../../time/as-of';
import { addMicroseconds, type Instant } from '../../time/instant';
import { pastViewpoint, type Viewpoint } from '../../time/viewpoint';
import type { Head } from '../rows';
import { waitForWriters } from '../space-lock';
import { selectTag } from '../tags';
import type { Reader } from './reader';

const COMMIT_AT = `SELECT number::float8 FROM annals.commits
  WHERE space = $1 AND at <= $2::timestamptz ORDER BY at DESC LIMIT 1`;

/** Finds the commit that a point names, and the valid time that goes with it by default. */
export async function resolveAsOf(reader: Reader, point: Point): Promise<Viewpoint> {
  const head = await reader.head();
  switch (point.kind) {
    case 'instant':
      return atInstant(reader, head, point.instant);
    case 'commit':
      assertCommitted(point.number, head);
      return reader.viewpointOfCommit(point.number);
    case 'tag': {
      const tag = await selectTag(
        reader,
        parsing('asOf', () => parseKey(point.name)),
      );
      if (!tag) throw badInput(`asOf: there is no tag "${point.name}". The tags query lists them.`);
      // A tag or an instant may name a commit that is newer than the reader's head.
      await reader.router?.reach(tag.commit);
      return reader.viewpointOfCommit(tag.commit);
    }
  }
}

export function assertCommitted(number: number, head: Head): void {
  if (number <= head.commit) return;
  throw badInput(
    `There is no commit ${number}: the newest is ${head.commit}. ` +
      'If that is a Unix timestamp, pass an instant such as "2025-03-01T09:30:00Z" instead.',
  );
}

async function atInstant(
  { primary, router, space }: Reader,
  head: Head,
  instant: Instant,
): Promise<Viewpoint> {
  if (instant > head.now) {
    if (instant > addMicroseconds(head.now, 1000)) return pastViewpoint(head.commit, head.now);
    // `new Date()` covers a millisecond that has not ended yet. Once it has, its answer cannot move.
    await sleep(2);
  }
  if (head.at === null || instant > head.at) await waitForWriters(primary, space, head);
  const [row] = await primary.rows<[number]>({ text: COMMIT_AT, values: [space, instant] });
  const commit = row?.[0] ?? 0;
  await router?.reach(commit);
  return pastViewpoint(commit, instant);
}
