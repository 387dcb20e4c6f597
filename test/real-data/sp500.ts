import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'csv-parse/sync';

const DIRECTORY = path.resolve(__dirname, '../../../shared/data/sp500');

export interface Constituent {
  symbol: string;
  name: string;
  sector: string | null;
}

/** The data lies outside the repository, so its tests are skipped where it is absent. */
export const describeWithSp500 = existsSync(DIRECTORY) ? describe : describe.skip;

/** Each revision of the S&P 500 table, oldest first. A ragged row gives its first three cells. */
export function readRevisions(): { file: string; at: string; rows: Constituent[] }[] {
  return rowsOf('revisions.csv').map(([name, at]) => ({
    file: path.join(DIRECTORY, name!),
    at: at!,
    rows: rowsOf(name!).map(([symbol, name, sector]) => ({
      symbol: symbol!,
      name: name!,
      sector: sector ?? null,
    })),
  }));
}

function rowsOf(name: string): string[][] {
  return parse(readFileSync(path.join(DIRECTORY, name)), { from: 2, relax_column_count: true });
}
