import type { Command } from 'commander';

/** What can move a cursor, start an escape sequence, break a line or reorder text. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Users' text as one line that a terminal shows and does not obey. */
export function safeText(text: string): string {
  return text.replace(UNSAFE, escape);
}

/** Like `safeText`, for a message whose line breaks are its own. */
export function safeLines(text: string): string {
  return text.split('\n').map(safeText).join('\n');
}

export function jsonOption(command: Command, description = 'print the result as JSON'): Command {
  return command.option('--json', description);
}

/** Prints a result: `value` as one line of JSON under `--json`, and otherwise the lines of text. */
export function print(command: Command, value: unknown, text: string | readonly string[]): void {
  const lines = command.opts<{ json?: boolean }>().json ? [JSON.stringify(value)] : [text].flat();
  // The escapes are also JSON's, so they leave its meaning as it is.
  process.stdout.write(lines.map((line) => `${safeText(line)}\n`).join(''));
}

/** A remark for the person, kept out of the output that a script reads. */
export function note(text: string): void {
  process.stderr.write(`${safeLines(text)}\n`);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Whether an error only says that the output's reader has left, as `head` does. */
export function isClosedPipe(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE';
}
