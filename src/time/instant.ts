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
  return spell(moved(wallClock, -shift), fraction.padEnd(6, '0').slice(0, 6));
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
  return spell(moved(instant.slice(0, 19), carry * 1000), String(micros - carry * 1e6).padStart(6, '0'));
}

export function later(a: Instant, b: Instant): Instant {
  return a > b ? a : b;
}

/** `Date` takes 24:00, and rolls 30 February over into March, so only the day that comes back shows that it exists. */
function isOnCalendar(wallClock: string): boolean {
  return new Date(`${wallClock}Z`).getUTCDate() === Number(wallClock.slice(8, 10));
}

/** Most instants arrive in UTC, and printing a `Date` is slow. */
function moved(wallClock: string, ms: number): string {
  return ms === 0 ? wallClock : new Date(Date.parse(`${wallClock}Z`) + ms).toISOString().slice(0, -5);
}

function spell(wallClock: string, micros: string): Instant {
  if (!/^(?!0000)\d{4}-/.test(wallClock))
    throw new RangeError('An instant must lie in the years 0001 to 9999.');
  return `${wallClock}.${micros}Z`;
}
