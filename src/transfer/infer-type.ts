import type { ValueType } from '../model/value-types';
import { JsonNumber } from './exact-json';
import { Ambiguity, shown } from './problems';
import { hasTimeOfDay } from './read-time';
import type { ValueReader } from './read-value';

type Test = (cell: unknown, textual: boolean) => boolean;

const written =
  (pattern: RegExp): Test =>
  (cell, textual) =>
    cell instanceof JsonNumber ? pattern.test(cell.text) : textual && pattern.test(String(cell).trim());
const isWhole = written(/^(0|-?[1-9]\d*)$/);
const isCalendar = (cell: unknown): cell is string =>
  typeof cell === 'string' && !/^[\d\s]*(\.\d*)?$/.test(cell);

/**
 * Narrowest first. A cell must look like a type as well as read as one, since import is lenient once it knows
 * the type: `007` reads as a whole number, but is a code.
 */
const CANDIDATES = new Map<ValueType, Test>([
  [
    'boolean',
    (cell, textual) => typeof cell === 'boolean' || written(/^(true|false|yes|no)$/i)(cell, textual),
  ],
  ['int', isWhole],
  ['bigint', isWhole],
  ['decimal', written(/^-?(0|[1-9]\d{0,17}|[1-9]\d{0,2}((,\d{3})+(?=\.)|(\.\d{3})+(?=,)))([.,]\d+)?$/)],
  ['float', (cell) => cell instanceof JsonNumber && cell.text.replace(/e.*|\D/gi, '').length <= 17],
  ['date', (cell) => isCalendar(cell) && !hasTimeOfDay(cell)],
  ['instant', (cell) => isCalendar(cell) && hasTimeOfDay(cell)],
  ['text[]', (cell, textual) => Array.isArray(cell) || written(/^\[/)(cell, textual)],
  ['json', written(/^[[{]/)],
  ['text', () => true],
]);

/** Narrows down a column's type, cell by cell. */
export class TypeGuess {
  /** The cells so far that hold a value. */
  filled = 0;
  /** The types that still fit, each with the first doubt about it. */
  private readonly fitting = new Map<ValueType, string | undefined>(
    [...CANDIDATES.keys()].map((type) => [type, undefined]),
  );

  constructor(
    private readonly reader: ValueReader,
    private readonly textual: boolean,
  ) {}

  see(cell: unknown): void {
    if (cell === null || (typeof cell === 'string' && cell.trim() === '')) return;
    this.filled++;
    for (const [type, doubt] of this.fitting) {
      try {
        if (CANDIDATES.get(type)!(cell, this.textual)) this.reader.read(cell, { type });
        else this.fitting.delete(type);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        if (!(error instanceof Ambiguity)) this.fitting.delete(type);
        else
          this.fitting.set(
            type,
            doubt ?? `This may be of type ${type}, but has ${shown(cell)}. ${error.message}`,
          );
      }
    }
  }

  /** An ambiguous column stays text, with what would settle it. */
  result(): { type: ValueType; doubt?: string } {
    if (this.filled === 0) return { type: 'text' };
    const [type, doubt] = [...this.fitting][0] ?? ['json', undefined];
    return doubt === undefined ? { type } : { type: 'text', doubt };
  }
}
