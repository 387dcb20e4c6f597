import type { Binding } from './binding';
import type { Page } from './page';

export type RecordRead = object;
export type RecordReadOptions = object;

export declare function readRecordReads(
  binding: Binding,
  options: RecordReadOptions,
): Promise<Page<RecordRead>>;
