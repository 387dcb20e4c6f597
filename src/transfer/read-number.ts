import { Ambiguity } from './problems';
import type { Spelling } from './source';

const PATTERNS = {
  '.': /^(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d+)?$/i,
  ',': /^(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d*))?(e[+-]?\d+)?$/i,
};

/** A number as people write it, respelled with a decimal point and no grouping. It keeps every digit. */
export function readNumber(written: string, { decimal }: Spelling, pointMayGroup: boolean): string {
  const text = written.replace(/\s/g, ' ').replace(/^−/, '-');
  const sign = text.startsWith('-') ? '-' : '';
  const readWith = (mark: '.' | ','): string | undefined => {
    const [, whole, fraction, exponent = ''] = PATTERNS[mark].exec(text.replace(/^[+-]/, '')) ?? [];
    if (!whole && !fraction) return undefined;
    return `${sign}${whole?.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
  };
  const [point, comma] = [readWith('.'), readWith(',')];
  if (!decimal && point && comma && point !== comma && (pointMayGroup || text.includes(','))) {
    throw new Ambiguity(`It could be ${point} or ${comma}. Pass --decimal point or --decimal comma.`);
  }
  const number = decimal === '.' ? point : decimal === ',' ? comma : (point ?? comma);
  if (number !== undefined) return number;
  const mark = decimal ? `, with "${decimal}" as its decimal mark` : '';
  throw new RangeError(`Expected a number with no unit${mark}. Leave the cell empty if there is none.`);
}
