import DataLoader from 'dataloader';
import type { Entity } from '../model/entity';
import { liveId } from '../model/ids';
import { BY_TIME, countReads, insertReads, selectReads, type NewRead } from '../store/read-audit';
import type { Reader } from '../store/read/reader';
import { Window, type PageOptions } from '../store/read/window';
import type { RecordRow } from '../store/rows';
import type { Instant } from '../time/instant';
import type { Viewpoint } from '../time/viewpoint';
import type { Binding } from './binding';
import type { HistoryWhere } from './entity-types';
import { toPage, type Page } from './page';

/** One entry of the read log. */
export interface RecordRead {
  /** The caller's subject, if they had one. */
  readonly reader: string | null;
  readonly at: Instant;
  readonly entity: string;
  /** The record's live id. Null, like `version`, for a read of the entity as a whole, such as a count. */
  readonly recordId: string | null;
  readonly version: number | null;
  /** The commit that it was read at. */
  readonly asOf: number;
  readonly validAt: Instant;
}

export interface RecordReadOptions extends PageOptions {
  readonly where?: {
    readonly reader?: HistoryWhere['author'];
    readonly entity?: string | null;
    readonly recordId?: string | null;
    readonly at?: HistoryWhere['at'];
  } | null;
}

const logs = new WeakMap<Reader, DataLoader<NewRead[], undefined>>();

/**
 * Logs a read durably. Await it before handing the data out, so that a read whose log fails, fails.
 * Null rows are the entity as a whole. Where there is nothing to log, there is no promise either.
 */
export function auditRead(
  reader: Reader,
  entity: Entity,
  rows: readonly Pick<RecordRow, 'key' | 'version'>[] | null,
  { commit, validAt }: Pick<Viewpoint, 'commit' | 'validAt'>,
): Promise<void> | undefined {
  if (!entity.auditReads || rows?.length === 0) return undefined;
  const read = rows ?? [{ key: null, version: null }];
  return logOf(reader).load(
    read.map(({ key, version }) => ({ entity: entity.name, key, version, commit, validAt })),
  );
}

/** Unlike the reader's own loaders it remembers nothing: to read again later is another read. */
function logOf(reader: Reader): DataLoader<NewRead[], undefined> {
  let log = logs.get(reader);
  if (!log) {
    const insert = async (batch: readonly NewRead[][]): Promise<undefined[]> => {
      await insertReads(reader, batch.flat());
      return batch.map(() => undefined);
    };
    log = new DataLoader(insert, { cache: false });
    logs.set(reader, log);
  }
  return log;
}

export async function readRecordReads(
  binding: Binding,
  options: RecordReadOptions,
): Promise<Page<RecordRead>> {
  binding.access.require('admin', 'see who read records');
  const reader = binding.reader();
  const window = new Window(reader.limits, `${reader.space} reads`, BY_TIME, options);
  return toPage(window.slice(await selectReads(reader, options.where, window)), {
    node: ({ reader: subject, at, entity, key, version, commit, validAt }) => ({
      reader: subject,
      at,
      entity,
      // An entry outlives its entity's place in the model, and an id needs only the name.
      recordId: key === null ? null : liveId({ name: entity } as Entity, key),
      version,
      asOf: commit,
      validAt,
    }),
    cursor: ({ at, number }) => window.cursor([at, number], {}),
    count: () => countReads(reader, options.where),
  });
}
