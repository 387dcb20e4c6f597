/**
 * Text that a spreadsheet could run as a formula: some skip leading space, and some take full-width signs for
 * their ASCII forms. Empty text is guarded too, to tell it from null. Leading apostrophes are looked past, so
 * that text which only looks guarded gets a guard of its own, while `'tis` stays as it is in both directions.
 */
const NEEDS_GUARD = /^'*(?:$|[\t\r\n]|[\s\u200b]*[=+\-@＝＋－＠])/;

/** The cell that holds this text, and that no spreadsheet will run. Null is the empty cell. */
export function toSpreadsheetText(text: string | null): string {
  if (text === null) return '';
  return NEEDS_GUARD.test(text) ? `'${text}` : text;
}

/** The inverse of `toSpreadsheetText`. */
export function fromSpreadsheetText(cell: string): string | null {
  if (cell === '') return null;
  return cell.startsWith("'") && NEEDS_GUARD.test(cell) ? cell.slice(1) : cell;
}
