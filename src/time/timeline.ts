import type { Instant } from './instant';
import { holds, intersect, type Period } from './period';

/** A period over which one value is in force. */
export interface Span<T> extends Period {
  readonly value: T;
}

/** Spans in order, none empty and none overlapping. Between them lie gaps. */
export type Timeline<T> = readonly Span<T>[];

export function valueAt<T>(timeline: Timeline<T>, instant: Instant): T | undefined {
  const span = timeline[firstEndingAfter(timeline, instant)];
  return span && holds(span, instant) ? span.value : undefined;
}

/** The spans that overlap a period, each cut to fit inside it. */
export function within<T>(timeline: Timeline<T>, period: Period): Span<T>[] {
  const [start, end] = overlapping(timeline, period);
  return timeline.slice(start, end).map((span) => {
    const { from, to } = intersect(span, period);
    return { from, to, value: span.value };
  });
}

/** The parts of a period that no span covers. */
export function gaps<T>(timeline: Timeline<T>, period: Period): Period[] {
  const found: Period[] = [];
  let from = period.from;
  for (const span of within(timeline, period)) {
    if (from < span.from) found.push({ from, to: span.from });
    if (span.to === null) return found;
    from = span.to;
  }
  return from === period.to ? found : [...found, { from, to: period.to }];
}

/** Lays a value over a period, or clears the period for null. Untouched spans keep their identity. */
export function overlay<T>(timeline: Timeline<T>, period: Period, value: T | null): Timeline<T> {
  const [start, end] = overlapping(timeline, period);
  const first = start < end ? timeline[start] : undefined;
  const last = start < end ? timeline[end - 1] : undefined;
  const middle: Span<T>[] = [];
  if (first && first.from < period.from) middle.push({ ...first, to: period.from });
  if (value !== null) middle.push({ from: period.from, to: period.to, value });
  if (last && period.to !== null && holds(last, period.to)) middle.push({ ...last, from: period.to });
  return timeline.toSpliced(start, end - start, ...middle);
}

function overlapping<T>(timeline: Timeline<T>, { from, to }: Period): [start: number, end: number] {
  const end = to === null ? timeline.length : firstWhere(timeline, (span) => span.from >= to);
  return [firstEndingAfter(timeline, from), end];
}

function firstEndingAfter<T>(timeline: Timeline<T>, instant: Instant): number {
  return firstWhere(timeline, (span) => span.to === null || span.to > instant);
}

function firstWhere<T>(timeline: Timeline<T>, isPast: (span: Span<T>) => boolean): number {
  let low = 0;
  let high = timeline.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(timeline[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
