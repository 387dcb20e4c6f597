import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Binding } from '../library/binding';
import type { Entity } from '../model/entity';
import { badInput } from '../model/errors';
import type { TimeOptions } from '../store/read/reader';
import { HISTORY_COLUMNS, recordColumns, type Column } from './export-columns';
import { EXPORT_FORMATS, type ExportFormat } from './export-formats';
import { recordPages, versionPages, type ExportedVersion, type Walk } from './export-pages';

export interface ExportOptions extends TimeOptions {
  readonly entity: Entity;
  /** Every version up to `asOf`, in place of the records at it. */
  readonly history?: boolean;
  /** By default, `csv`. */
  readonly format?: ExportFormat;
  /** Hears how many rows have been handed to the destination so far. */
  readonly onProgress?: (rows: number) => void;
}

export interface Exported {
  readonly rows: number;
  /** The commit that it was read at. */
  readonly commit: number;
}

/** Streams what the binding's caller may see of an entity, at one viewpoint, and ends the destination. */
export async function exportRecords(
  binding: Binding,
  options: ExportOptions,
  destination: Writable,
): Promise<Exported> {
  const { entity, history, validAt, format = 'csv', onProgress } = options;
  if (history && validAt != null) {
    throw badInput('A history holds the versions of every period. Leave out the valid time, or the history.');
  }
  const reader = binding.readerAt();
  const viewpoint = await reader.viewpoint(options);
  const head = await reader.head();
  const walk: Walk = { newReader: () => binding.readerAt(head), entity, viewpoint };
  const shared = recordColumns(entity, binding.access.visibleFields(entity));

  let rows = 0;
  async function* text<Row>(columns: Column<Row>[], pages: AsyncIterable<Row[]>): AsyncGenerator<string> {
    yield EXPORT_FORMATS[format].header(columns);
    for await (const page of pages) {
      yield EXPORT_FORMATS[format].lines(columns, page);
      rows += page.length;
      onProgress?.(rows);
    }
  }
  await pipeline(
    history
      ? text<ExportedVersion>([...shared, ...HISTORY_COLUMNS], versionPages(walk))
      : text(shared, recordPages(walk)),
    destination,
  );
  return { rows, commit: viewpoint.commit };
}
