const MAX_KEY_LENGTH = 255;

/** PostgreSQL cannot store NUL, and UTF-8 would turn a lone surrogate into U+FFFD without a word. */
export function parseText(value: unknown): string {
  if (typeof value !== 'string') throw new RangeError('Expected text.');
  if (value.includes('\0')) throw new RangeError('Text cannot hold the NUL character (U+0000). Remove it.');
  if (!value.isWellFormed()) throw new RangeError('Text cannot hold a lone surrogate. Send valid Unicode.');
  return value;
}

export function parseKey(value: unknown): string {
  const key = parseText(value);
  if (key.trim() === '' || key.length > MAX_KEY_LENGTH) {
    throw new RangeError(`Expected 1 to ${MAX_KEY_LENGTH} characters, not all blank.`);
  }
  return key;
}

export function parseSpaceName(value: unknown): string {
  if (typeof value === 'string' && /^[A-Za-z0-9][\w.-]{0,62}$/.test(value)) return value;
  throw new RangeError('Expected 1 to 63 letters, digits, ".", "_" or "-", starting with a letter or digit.');
}
