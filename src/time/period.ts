import { EARLIEST, later, type Instant } from './instant';

/** The half-open stretch of valid time `[from, to)`. A null `to` is no end. */
export interface Period {
  readonly from: Instant;
  readonly to: Instant | null;
}

export const ALL_TIME: Period = { from: EARLIEST, to: null };

export function holds(period: Period, instant: Instant): boolean {
  return period.from <= instant && (period.to === null || instant < period.to);
}

export function overlaps(a: Period, b: Period): boolean {
  return (b.to === null || a.from < b.to) && (a.to === null || b.from < a.to);
}

/** The common part of two periods that overlap. */
export function intersect(a: Period, b: Period): Period {
  const to = a.to === null || (b.to !== null && b.to < a.to) ? b.to : a.to;
  return { from: later(a.from, b.from), to };
}

/** The shortest period that covers them all. */
export function hull(periods: readonly Period[]): Period {
  return periods.reduce((a, b) => ({
    from: a.from < b.from ? a.from : b.from,
    to: a.to === null || b.to === null ? null : later(a.to, b.to),
  }));
}
