import type { Binding } from '../library/binding';
import { writeBulk, type BulkResult, type BulkRow } from '../library/bulk';
import { AnnalsError } from '../model/errors';
import { importRows, type RowOptions } from './import-rows';
import type { Opener } from './read-file';

export interface ImportOptions extends RowOptions {
  /** Also deletes the records whose keys the source lacks. */
  readonly sync?: boolean;
  readonly at?: string;
  readonly reason?: string;
  readonly dryRun?: boolean;
}

/** Writes what a source changes as one commit, or nothing. */
export function importRecords(binding: Binding, open: Opener, options: ImportOptions): Promise<BulkResult> {
  const { entity, sync, at, reason, dryRun } = options;
  return open(async (source) => {
    const rows = onlyOnce(importRows(source, options));
    try {
      return await writeBulk(binding, { entity, rows, sync }, { at, reason, dryRun });
    } catch (error) {
      if (source.unit === 'Line' || !(error instanceof AnnalsError)) throw error;
      const message = error.message
        .replace(/^Line(?= \d)/gm, 'Row')
        .replace(/(?<=duplicate of )line/g, 'row');
      throw new AnnalsError(error.code, message, error.details);
    }
  });
}

/** A write that is tried again would find the stream used up, and take that for a source with no rows. */
function onlyOnce(rows: AsyncGenerator<BulkRow>): AsyncIterable<BulkRow> {
  let used = false;
  return {
    [Symbol.asyncIterator]() {
      if (used) throw new AnnalsError('UNAVAILABLE', 'The database interrupted the import. Run it again.');
      used = true;
      return rows;
    },
  };
}
