import { badInput } from '../model/errors';
import { JsonNumber } from './exact-json';

const MAX_PROBLEMS = 20;
const MAX_SHOWN = 60;

/** A value that has two readings. The message names the flag that settles it. */
export class Ambiguity extends RangeError {}

export function shown(value: unknown): string {
  const text = value instanceof JsonNumber ? value.text : JSON.stringify(value);
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

/** Gathers bad lines, so that one run reports several. */
export class Problems {
  private readonly found: { line: number; text: string }[] = [];

  get any(): boolean {
    return this.found.length > 0;
  }

  add(line: number, text: string): void {
    if (this.found.push({ line, text }) === MAX_PROBLEMS) this.throwIfAny();
  }

  throwIfAny(): void {
    if (!this.any) return;
    const lines = this.found.map(({ line, text }) => `Line ${line}: ${text}`);
    if (lines.length === MAX_PROBLEMS) lines.push('There may be more.');
    throw badInput(lines.join('\n'), { lines: this.found.map(({ line }) => line) });
  }
}
