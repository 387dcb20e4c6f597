import { DateTime, Info } from 'luxon';
import { addMicroseconds, parseDate, parseInstant, type Instant } from '../time/instant';
import { Ambiguity } from './problems';
import type { Spelling } from './source';

const MONTHS = Info.months('long', { locale: 'en' }).map((month) => month.toLowerCase());
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const WITH_TIME =
  /^(.+?)(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(?:Z|UTC|GMT|(?=[+-])|($))([+-]\d\d(?::?\d\d)?)?$/i;
const COMPACT = /^(\d{8})T(\d\d)(\d\d)(\d\d)/;
/** Seconds, milliseconds or microseconds. Shorter numbers could as well be years or a spreadsheet's days. */
const UNIX = /^(?!(?:19|20)\d{10}$)(\d{9,10})(?:\.(\d+)|(\d{3}|\d{6}))?$/;

/** A calendar date. A time beside it must be midnight, or something would be lost. */
export function readDate(text: string, spelling: Spelling): string {
  const { date, time } = split(text, spelling);
  if (time === undefined || !/[1-9]/.test(time)) return date;
  throw new RangeError('A date cannot keep this time of day. Remove it, or make the field an instant.');
}

export function readInstant(text: string, spelling: Spelling): Instant {
  const { date, time = '00:00:00', offset } = split(text, spelling);
  if (offset !== undefined) return parseInstant(`${date}T${time}${offset}`);
  const { timezone } = spelling;
  const micros = Number(parseInstant(`${date}T${time}Z`).slice(20, 26));
  if (timezone === undefined) {
    throw new Ambiguity('It has no time zone. Pass one, as in --timezone UTC or --timezone Europe/Paris.');
  }
  const wallClock = `${date}T${time.slice(0, 8)}`;
  const local = DateTime.fromISO(wallClock, { zone: timezone });
  if (!local.toISO()?.startsWith(wallClock) || local.getPossibleOffsets().length > 1) {
    throw new RangeError(
      `The clocks in ${timezone} skip or repeat this time. Write its offset, as in +01:00.`,
    );
  }
  return addMicroseconds(parseInstant(local.toJSDate().toISOString()), micros);
}

export function hasTimeOfDay(text: string): boolean {
  return /\d:\d\d/.test(text) || COMPACT.test(text);
}

function split(written: string, spelling: Spelling): { date: string; time?: string; offset?: string } {
  const unix = UNIX.exec(written);
  if (unix) {
    const iso = new Date(Number(unix[1]) * 1000).toISOString();
    return { date: iso.slice(0, 10), time: `${iso.slice(11, 19)}.${unix[2] ?? unix[3] ?? '0'}`, offset: 'Z' };
  }
  const text = written.replace(/\s+/g, ' ').replace(WEEKDAY, '').replace(COMPACT, '$1T$2:$3:$4');
  const match = WITH_TIME.exec(text);
  if (!match) return { date: calendarDate(text, spelling) };
  const [, date, hours, minutes, seconds = '00', fraction = '0', half, noZone, offset] = match;
  if (half && Number(hours) > 12) throw new RangeError('An hour before AM or PM is at most 12.');
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return {
    date: calendarDate(date!, spelling),
    time: `${pad(hour)}:${minutes!}:${seconds}.${fraction}`,
    offset: offset ?? (noZone === undefined ? 'Z' : undefined),
  };
}

function calendarDate(text: string, { dateOrder }: Spelling): string {
  const parts = text
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
    .split(/[-/., ]+/);
  const shape = parts.map(kindOf).join('');
  const [a = 0, b = 0, c = 0] = parts.map((part) => monthNumber(part) || Number(part));
  const on = (year: number, month: number, day: number): string => {
    try {
      return parseDate(`${String(year).padStart(4, '0')}-${pad(month)}-${pad(day)}`);
    } catch {
      throw new RangeError(
        `It is not on the calendar${dateOrder ? `, with --date-order ${dateOrder}` : ''}.`,
      );
    }
  };
  if (shape === 'Ynn' || shape === 'YMn') return on(a, b, c);
  if (shape === 'nMY') return on(c, b, a);
  if (shape === 'MnY') return on(c, a, b);
  if (shape !== 'nnY') throw new RangeError('Expected a date with a four-digit year, such as 2025-03-01.');
  if (!dateOrder && a !== b && a <= 12 && b <= 12) {
    throw new Ambiguity(
      `It could be ${on(c, b, a)} or ${on(c, a, b)}. Pass --date-order dmy or --date-order mdy.`,
    );
  }
  return (dateOrder ? dateOrder === 'dmy' : a > 12) ? on(c, b, a) : on(c, a, b);
}

/** A year, a month's name, a number that is a day or a month, or none of those. */
function kindOf(part: string): 'Y' | 'M' | 'n' | '?' {
  if (/^\d{4}$/.test(part)) return 'Y';
  if (/^\d\d?$/.test(part)) return 'n';
  return monthNumber(part) > 0 ? 'M' : '?';
}

function monthNumber(name: string): number {
  return name.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function pad(number: number): string {
  return String(number).padStart(2, '0');
}
