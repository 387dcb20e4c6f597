import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** Arrays hold the rounds behind a median, and go only to the JSON file. */
export type Row = Record<string, string | number | number[]>;

/** Tables by their titles. */
export type Findings = Record<string, Row[]>;

export const MEMORY_TARGET_MB = 400;

export function target(name: string, measured: number, sign: '≥' | '≤', bound: number, unit = '×'): Row {
  const met = sign === '≥' ? measured >= bound : measured <= bound;
  return {
    Measure: name,
    Target: `${sign} ${bound}${unit}`,
    Measured: measured,
    Result: met ? 'met' : 'missed',
  };
}

/** Prints and saves each group as it ends, so that a later failure loses nothing. */
export class Report {
  readonly file: string;
  readonly #groups: Record<string, Findings> = {};

  constructor(
    folder: string,
    private readonly setting: Record<string, unknown>,
  ) {
    mkdirSync(folder, { recursive: true });
    this.file = path.join(folder, `${new Date().toISOString().replaceAll(':', '-')}.json`);
    console.log('# Benchmark\n');
    for (const [name, value] of Object.entries(setting)) {
      console.log(`- ${name}: ${typeof value === 'string' ? value : JSON.stringify(value)}`);
    }
  }

  add(group: string, findings: Findings, seconds: number): void {
    console.log(`\n## ${group} (${Math.round(seconds)} s)`);
    for (const [title, rows] of Object.entries(findings)) console.log(`\n### ${title}\n\n${markdown(rows)}`);
    this.#groups[group] = findings;
    writeFileSync(this.file, JSON.stringify({ ...this.setting, groups: this.#groups }, null, 2));
  }
}

function markdown(rows: readonly Row[]): string {
  const columns = Object.keys(rows[0]!).filter((name) => !Array.isArray(rows[0]![name]));
  const lines = [
    columns,
    columns.map(() => '---'),
    ...rows.map((row) => columns.map((name) => cell(row[name]))),
  ];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function cell(value: Row[string] | undefined): string {
  if (typeof value !== 'number') return String(value);
  return value.toLocaleString('en', { maximumFractionDigits: value >= 100 ? 0 : 2 });
}
