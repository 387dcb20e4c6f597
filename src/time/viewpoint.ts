import type { Instant } from './instant';

/**
 * Where a read stands, on both time axes. Every object carries the viewpoint that it was read at and
 * hands it on to its relations, which is why one query sees one state however deep it goes, and why two
 * aliases with different `asOf` cannot mix.
 *
 * A live read has a definite commit too: the newest when its request began. What differs is what asking
 * again would mean. A fixed axis was named by the reader, so it goes into ids and cursors; an axis that
 * is not fixed means "now", and moves on with the next request.
 */
export interface Viewpoint {
  readonly commit: number;
  readonly validAt: Instant;
  readonly fixed: 'neither' | 'validAt' | 'both';
}

/** The fixed axes of a viewpoint, which is all that an id or a cursor has to remember. */
export interface FixedAxes {
  readonly commit?: number;
  readonly validAt?: Instant;
}

export function fixedAxes({ commit, validAt, fixed }: Viewpoint): FixedAxes {
  if (fixed === 'both') return { commit, validAt };
  return fixed === 'validAt' ? { validAt } : {};
}

export function pastViewpoint(commit: number, validAt: Instant): Viewpoint {
  return { commit, validAt, fixed: 'both' };
}

export function withValidAt(viewpoint: Viewpoint, validAt: Instant | undefined): Viewpoint {
  if (validAt === undefined) return viewpoint;
  return { commit: viewpoint.commit, validAt, fixed: viewpoint.fixed === 'both' ? 'both' : 'validAt' };
}
