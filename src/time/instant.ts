/**
 * A point in time, always spelled `YYYY-MM-DDTHH:MM:SS.ffffffZ`. One fixed-width spelling means that
 * `<` and `===` compare instants, with the microseconds that a `Date` would drop.
 */
export type Instant = string;

export const EARLIEST: Instant = '0001-01-01T00:00:00.000000Z';

const DATE = /^\d{4}-\d\d-\d\d$/;
const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)? ?(Z|([+-])(\d\d)(?::?(\d\d))?)?$/i;
const EXAMPLE = '"2025-03-01T09:30:00Z"';

/** Reads RFC 3339 and its common variants. Digits past the microsecond are dropped. */
export function parseInstant(text: string): Instant {
  if (DATE.test(text)) {
    throw new RangeError(`"${text}" is a date, which is ambiguous as an instant. Write "${text}T00:00:00Z".`);
  }
  const match = DATE_TIME.exec(text);
  if (!match) throw new RangeError(`Expected an instant such as ${EXAMPLE}.`);

  const [, date, time, seconds = '00', fraction = '', offset, sign, hours = '0', minutes = '0'] = match;
  const wallClock = `${date!}T${time!}:${seconds}`;
  if (!offset) {
    const exact = fraction ? `${wallClock}.${fraction}` : wallClock;
    throw new RangeError(
      `"${text}" has no offset, so it is ambiguous. Write "${exact}Z" for UTC, or "${exact}+02:00".`,
    );
  }
  if (!isOnCalendar(wallClock) || Number(hours) > 23 || Number(minutes) > 59) {
    throw new RangeError(`"${text}" is not on the calendar. Write an instant such as ${EXAMPLE}.`);
  }
  const shift = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -60_000 : 60_000);
  return spell(Date.parse(`${wallClock}Z`) - shift, Number(fraction.padEnd(6, '0').slice(0, 6)));
}

/** Checks a calendar date, `YYYY-MM-DD`. */
export function parseDate(text: string): string {
  if (DATE.test(text) && !text.startsWith('0000') && isOnCalendar(`${text}T00:00:00`)) return text;
  throw new RangeError('Expected a calendar date such as "2025-03-01".');
}

export function startOfDay(date: string): Instant {
  return `${date}T00:00:00.000000Z`;
}

export function addMicroseconds(instant: Instant, amount: number): Instant {
  const micros = Number(instant.slice(20, 26)) + amount;
  const carry = Math.floor(micros / 1e6);
  return spell(Date.parse(`${instant.slice(0, 19)}Z`) + carry * 1000, micros - carry * 1e6);
}

export function later(a: Instant, b: Instant): Instant {
  return a > b ? a : b;
}

/** `Date` rolls 30 February over into March, so only a round trip shows that a day exists. */
function isOnCalendar(wallClock: string): boolean {
  const time = Date.parse(`${wallClock}Z`);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(wallClock);
}

function spell(wholeSecondInMs: number, micros: number): Instant {
  const iso = new Date(wholeSecondInMs).toISOString();
  if (!/^(?!0000)\d{4}-/.test(iso)) throw new RangeError('An instant must lie in the years 0001 to 9999.');
  return `${iso.slice(0, 20)}${String(micros).padStart(6, '0')}Z`;
}
