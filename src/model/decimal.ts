const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?$/i;
const MAX_DIGITS = 1000;
const EXACT_DOUBLE_DIGITS = 15;

export interface DecimalBounds {
  /** The most digits in all. Needs `scale`. */
  readonly precision?: number;
  /** The digits after the point. Shorter values are padded; longer ones are refused, never rounded. */
  readonly scale?: number;
}

/** Spells a decimal as PostgreSQL's `numeric` would: no exponent, with the trailing zeros it was given. */
export function parseDecimal(value: unknown, { precision, scale }: DecimalBounds = {}): string {
  const match = DECIMAL.exec(decimalText(value));
  if (!match) throw new RangeError('Expected a decimal such as "12.50".');

  const [, sign, before = '', after = '', exponent = '0'] = match;
  const point = before.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, -point)) + (before + after).padEnd(point, '0');
  if (digits.length > MAX_DIGITS) throw new RangeError(`A decimal can have at most ${MAX_DIGITS} digits.`);
  const whole = digits.slice(0, Math.max(0, point)).replace(/^0+/, '');
  let fraction = digits.slice(Math.max(0, point));

  if (scale !== undefined) {
    if (/[1-9]/.test(fraction.slice(scale))) {
      throw new RangeError(`Expected at most ${scale} digits after the point. Round the value first.`);
    }
    fraction = fraction.slice(0, scale).padEnd(scale, '0');
    if (precision !== undefined && whole.length > precision - scale) {
      throw new RangeError(`Expected at most ${precision - scale} digits before the point.`);
    }
  }
  const negative = sign === '-' && /[1-9]/.test(digits);
  return `${negative ? '-' : ''}${whole || '0'}${fraction && `.${fraction}`}`;
}

/** One spelling for decimals that are the same number. */
export function trimDecimal(decimal: string): string {
  return decimal.includes('.') ? decimal.replace(/\.?0*$/, '') : decimal;
}

function decimalText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'number') return '';
  if (Number.isFinite(value) && Number(value.toPrecision(EXACT_DOUBLE_DIGITS)) !== value) {
    throw new RangeError('This number may already have lost digits. Send the decimal as a string.');
  }
  return String(value);
}
