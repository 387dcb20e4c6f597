import { Info } from 'luxon';
import { parseDecimal, trimDecimal } from '../model/decimal';
import { badInput } from '../model/errors';
import type { Json } from '../model/json';
import { parseValue, type ValueBounds, type ValueType } from '../model/value-types';
import { JsonNumber, parseExactJson, toPlainJson } from './exact-json';
import { readNumber } from './read-number';
import { readDate, readInstant } from './read-time';
import { looseName, type Source, type Spelling } from './source';

const TRUE = /^(true|t|yes|y|on|1|wahr|ja|vrai|oui|verdadero|s[ií])$/i;
const FALSE = /^(false|f|no|n|off|0|falsch|nein|faux|non|falso)$/i;

export interface Wanted extends ValueBounds {
  readonly type: ValueType;
}

/** Reads the cells of one source as values of a type. What it cannot read for certain is a `RangeError`. */
export class ValueReader {
  constructor(
    private readonly source: Source,
    private readonly spelling: Spelling,
  ) {
    const { timezone } = spelling;
    if (timezone !== undefined && !Info.normalizeZone(timezone).isValid) {
      throw badInput(`--timezone: "${timezone}" is unknown. Use a name such as UTC or Europe/Paris.`);
    }
  }

  read(cell: unknown, wanted: Wanted): Json {
    const value = cell === null ? null : this.respell(cell, wanted);
    return value === null ? null : parseValue(wanted.type, value, wanted);
  }

  private respell(cell: unknown, { type, values = [] }: Wanted): unknown {
    if (type === 'json' || type === 'text[]') {
      if (!this.source.textual) return toPlainJson(cell);
      return textOf(cell).trim() === '' ? null : toPlainJson(parseExactJson(textOf(cell)));
    }
    if (type === 'text') return textOf(cell);
    const text = textOf(cell).trim();
    if (text === '') return null;
    const number = (): string =>
      cell instanceof JsonNumber ? text : readNumber(text, this.spelling, this.source.pointMayGroup);
    switch (type) {
      case 'int':
        return Number(whole(number()));
      case 'bigint':
        return whole(number());
      case 'float':
        return Number(number());
      case 'decimal':
        return number();
      case 'boolean':
        return TRUE.test(text) ? true : FALSE.test(text) ? false : text;
      case 'date':
        return readDate(text, this.spelling);
      case 'instant':
        return readInstant(text, this.spelling);
      case 'enum': {
        const near = values.filter((value) => looseName(value) === looseName(text));
        return near.length === 1 && /^[\w -]+\w$|^\w$/.test(text) ? near[0] : text;
      }
      case 'uuid':
        return text.replace(/^\{(.*)\}$/, '$1');
    }
  }
}

export function textOf(cell: unknown): string {
  if (cell instanceof JsonNumber) return cell.text;
  if (typeof cell === 'string' || typeof cell === 'boolean') return String(cell);
  throw new RangeError('Expected one value, not a list or an object.');
}

function whole(number: string): string {
  const digits = trimDecimal(parseDecimal(number));
  if (digits.includes('.')) throw new RangeError('Expected a whole number.');
  if (/\..*e/i.test(number) && !parseDecimal(number).includes('.') && digits.length > number.search(/e/i)) {
    throw new RangeError('A spreadsheet may have rounded this. Write all its digits.');
  }
  return digits;
}
