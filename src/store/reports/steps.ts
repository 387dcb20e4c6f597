import { badInput, parsing } from '../../model/errors';
import { limitExceeded, type Limits } from '../../model/limits';
import { suggest } from '../../model/suggest';
import { parseInstantValue } from '../../model/value-types';
import type { Instant } from '../../time/instant';

const HOUR_MS = 3_600_000;

const STEPS = {
  HOUR: (from, count) => new Date(from.getTime() + count * HOUR_MS),
  DAY: (from, count) => new Date(from.getTime() + count * 24 * HOUR_MS),
  WEEK: (from, count) => new Date(from.getTime() + count * 7 * 24 * HOUR_MS),
  MONTH: (from, count) => addMonths(from, count),
  QUARTER: (from, count) => addMonths(from, count * 3),
  YEAR: (from, count) => addMonths(from, count * 12),
} satisfies Record<string, (from: Date, count: number) => Date>;

export interface TimeRange {
  /** The first step. */
  readonly from: string | Date;
  /** No step is later than this. */
  readonly to: string | Date;
  /** The distance between steps, on the calendar in UTC. */
  readonly step: keyof typeof STEPS;
}

/** The instants of a range. Each is counted from the first, so a short month does not shift those after it. */
export function stepsOf(limits: Limits, range: TimeRange): Instant[] {
  const from = parsing('from', () => parseInstantValue(range.from));
  const to = parsing('to', () => parseInstantValue(range.to));
  if (to < from) throw badInput('to is before from. Swap them.');
  if (!Object.hasOwn(STEPS, range.step)) throw badInput(`step: ${suggest('', Object.keys(STEPS))}`);

  const [start, fraction] = [new Date(`${from.slice(0, 19)}Z`), from.slice(19)];
  const instants: Instant[] = [];
  for (;;) {
    const date = STEPS[range.step](start, instants.length);
    const instant = date.toISOString().slice(0, 19) + fraction;
    if (date.getUTCFullYear() > 9999 || instant > to) return instants;
    if (instants.push(instant) > limits.pageSize)
      throw limitExceeded(
        limits,
        'pageSize',
        'There are too many steps. Take longer ones, or a shorter range.',
      );
  }
}

/** A month's last day leads to last days, and so does a day that the later month lacks. */
function addMonths(from: Date, months: number): Date {
  const date = endOfMonth(from, months);
  const day = from.getUTCDate();
  if (day < endOfMonth(from, 0).getUTCDate() && day < date.getUTCDate()) date.setUTCDate(day);
  return date;
}

function endOfMonth(from: Date, monthsLater: number): Date {
  const date = new Date(from);
  date.setUTCMonth(from.getUTCMonth() + monthsLater + 1, 0);
  return date;
}
