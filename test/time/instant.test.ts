import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { parseAsOf } from '../../src/time/as-of';
import { addMicroseconds, parseDate, parseInstant } from '../../src/time/instant';

const dates = fc.date({ min: new Date('0002-01-01Z'), max: new Date('9998-01-01Z'), noInvalidDate: true });
const spelled = (date: Date) => date.toISOString().replace('Z', '000Z');

describe('an instant', () => {
  test.each([
    '2025-03-01T09:30:00Z',
    '2025-03-01T11:30:00+02:00',
    '2025-03-01T11:30:00+02',
    '2025-03-01T11:30:00+0200',
    '2025-02-28T23:00:00-10:30',
    '2025-03-01 09:30:00Z',
    '2025-03-01t09:30:00z',
    '2025-03-01T09:30Z',
    '2025-03-01T09:30:00.0000009Z',
  ])('is read from %s', (text) => expect(parseInstant(text)).toBe('2025-03-01T09:30:00.000000Z'));

  test.each([
    ['2025-03-01', '"2025-03-01T00:00:00Z"'],
    ['2025-03-01 09:30', '"2025-03-01T09:30:00Z"'],
    ['2025-03-01T09:30:00.25', '"2025-03-01T09:30:00.25Z"'],
    ['2025-02-30T00:00:00Z', 'not on the calendar'],
    ['2025-03-01T24:00:00Z', 'not on the calendar'],
    ['2025-03-01T00:00:00+24:00', 'not on the calendar'],
    ['0001-01-01T00:00:00+01:00', '0001 to 9999'],
    ['9999-12-31T23:59:59-01:00', '0001 to 9999'],
    ['yesterday', 'Expected an instant'],
  ])('is refused as %s, with advice', (text, advice) => expect(() => parseInstant(text)).toThrow(advice));

  test('is the same at every offset', () => {
    const property = fc.property(dates, fc.integer({ min: -1439, max: 1439 }), (date, minutes) => {
      const wall = new Date(date.getTime() + minutes * 60_000).toISOString().slice(0, -1);
      const offset = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
      expect(parseInstant(`${wall}${minutes < 0 ? '-' : '+'}${offset}`)).toBe(spelled(date));
    });
    fc.assert(property, { seed: 1 });
  });

  test('moves by microseconds, and its text sorts as its time does', () => {
    const property = fc.property(dates, fc.integer(), (date, amount) => {
      const moved = addMicroseconds(spelled(date), amount);
      expect(Date.parse(moved)).toBe(date.getTime() + Math.floor(amount / 1000));
      expect(addMicroseconds(moved, -amount)).toBe(spelled(date));
      expect(moved > spelled(date)).toBe(amount > 0);
    });
    fc.assert(property, { seed: 2 });
  });

  test("does not depend on the process's TZ", () => {
    const script = `console.log(require('./src/time/instant').parseInstant('2025-03-09 02:30:00+02'))`;
    const env = { ...process.env, TZ: 'America/New_York' };
    const output = execFileSync(process.execPath, ['--import', 'tsx', '-e', script], { env });
    expect(String(output).trim()).toBe('2025-03-09T00:30:00.000000Z');
  });
});

test('a date must be on the calendar', () => {
  expect(parseDate('2024-02-29')).toBe('2024-02-29');
  for (const text of ['2025-02-29', '0000-01-01', '2025-1-1'])
    expect(() => parseDate(text)).toThrow(RangeError);
});

describe('asOf', () => {
  test.each([
    [7, { kind: 'commit', number: 7 }],
    ['7', { kind: 'commit', number: 7 }],
    ['tag:audit', { kind: 'tag', name: 'audit' }],
    ['2025-03-01T09:30:00.12Z', { kind: 'instant', instant: '2025-03-01T09:30:00.120000Z' }],
    ['2025-03-01T09:30:00.123Z', { kind: 'instant', instant: '2025-03-01T09:30:00.123999Z' }],
    ['2025-03-01T09:30:00.1230Z', { kind: 'instant', instant: '2025-03-01T09:30:00.123000Z' }],
    [new Date('2025-03-01T09:30:00Z'), { kind: 'instant', instant: '2025-03-01T09:30:00.000999Z' }],
  ])('reads %p', (value, point) => expect(parseAsOf(value)).toEqual(point));

  test.each([-1, 1.5, 2 ** 53, NaN, '', 'tag:', 'now', true, {}, new Date(NaN)])('refuses %p', (value) =>
    expect(() => parseAsOf(value)).toThrow(/^Expected/),
  );
});
