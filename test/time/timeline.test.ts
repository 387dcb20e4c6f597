import fc from 'fast-check';
import { holds, overlaps, type Period } from '../../src/time/period';
import { gaps, overlay, valueAt, within, type Timeline } from '../../src/time/timeline';

const year = (offset: number) => `${2010 + offset}-01-01T00:00:00.000000Z`;
const instants = Array.from({ length: 20 }, (_, index) => year(index - 1));
const periods = fc
  .tuple(fc.nat(10), fc.option(fc.integer({ min: 1, max: 6 })))
  .map(([from, length]): Period => ({ from: year(from), to: length === null ? null : year(from + length) }));
const writes = fc.array(fc.tuple(periods, fc.option(fc.nat(), { freq: 3 })));
const build = (list: [Period, number | null][]) =>
  list.reduce<Timeline<number>>((timeline, [period, value]) => overlay(timeline, period, value), []);
const check = (property: any) => fc.assert(property, { seed: 3, numRuns: 200 });

test('a period is half-open', () => {
  const period = { from: year(1), to: year(2) };
  expect([0, 1, 2].map((offset) => holds(period, year(offset)))).toEqual([false, true, false]);
});

test('periods overlap when some instant is in both', () =>
  check(
    fc.property(periods, periods, (a, b) => {
      expect(overlaps(a, b)).toBe(instants.some((at) => holds(a, at) && holds(b, at)));
    }),
  ));

test('a timeline holds the last value laid over each instant, in ordered spans that are never empty', () =>
  check(
    fc.property(writes, (list) => {
      const timeline = build(list);
      expect(instants.map((at) => valueAt(timeline, at) ?? null)).toEqual(
        instants.map((at) => list.findLast(([period]) => holds(period, at))?.[1] ?? null),
      );
      const ends = timeline.flatMap(({ from, to }) => [from, to ?? 'never']);
      expect(ends).toEqual(ends.toSorted());
      expect(timeline.filter(({ from, to }) => from === to)).toEqual([]);
    }),
  ));

test('the spans within a period and its gaps cover it exactly once', () =>
  check(
    fc.property(writes, periods, (list, period) => {
      const timeline = build(list);
      const parts = [
        ...within(timeline, period),
        ...gaps(timeline, period).map((gap) => ({ ...gap, value: undefined })),
      ];
      expect(
        instants.map((at) => parts.filter((part) => holds(part, at)).map(({ value }) => value)),
      ).toStrictEqual(instants.map((at) => (holds(period, at) ? [valueAt(timeline, at)] : [])));
      expect(parts.filter(({ from, to }) => from === to)).toEqual([]);
    }),
  ));
