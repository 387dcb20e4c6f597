import { referenceIn } from '../model/content';
import type { CollectionField, Entity, Relation } from '../model/entity';
import { liveId, viewId } from '../model/ids';
import { pinTime } from '../model/pin-time';
import type { VersionedRecord } from '../model/versioned-record';
import { listMembers, listRecords, type RecordList } from '../store/read/list-records';
import type { Reader } from '../store/read/reader';
import type { PageOptions } from '../store/read/window';
import type { RecordRow } from '../store/rows';
import { fixedAxes, type Viewpoint } from '../time/viewpoint';
import type { Order, Where } from './entity-types';
import { toPage, type Page } from './page';
import { auditRead } from './read-audit';

/** Which version a relation shows: as declared, the reader's, or the one when its owner was written. */
export type RevisionChoice = 'DECLARED' | 'LATEST' | 'AS_WRITTEN';

export interface ListOptions<T> extends PageOptions {
  readonly where?: Where<T> | null;
  /** Ties are broken by key. */
  readonly orderBy?: readonly Order<T>[] | null;
}

/** A relation on a record that was read. It reads at that record's viewpoint. */
export interface Reference<T> {
  readonly key: string;
  /** Null when it follows. */
  readonly pinnedVersion: number | null;
  load(revision?: RevisionChoice): Promise<T | null>;
  /** Whether pinning afresh would choose another version. */
  isStale(): Promise<boolean>;
}

/** A reverse or many-to-many relation on a record that was read. It reads at that record's viewpoint. */
export interface Collection<T> {
  list(options?: ListOptions<T>): Promise<Page<T>>;
}

/** A version, and where it is seen from. */
interface Seen {
  readonly reader: Reader;
  readonly row: RecordRow;
  readonly viewpoint: Viewpoint;
}

/** As `toRecord`, once the read is logged. It is a promise only for an entity that audits reads. */
export function showRecord(
  reader: Reader,
  entity: Entity,
  row: RecordRow,
  viewpoint: Viewpoint,
  pinned = false,
): Promise<VersionedRecord> | VersionedRecord {
  const record = toRecord(reader, entity, row, viewpoint, pinned);
  return auditRead(reader, entity, [row], viewpoint)?.then(() => record) ?? record;
}

/**
 * Makes an instance of the entity's class. `pinned` says that the version was named, not chosen by time.
 * Whoever hands it out must first await `auditRead`.
 */
export function toRecord(
  reader: Reader,
  entity: Entity,
  row: RecordRow,
  viewpoint: Viewpoint,
  pinned = false,
): VersionedRecord {
  const { key, version, content } = row;
  const live = viewpoint.fixed === 'neither' && !pinned;
  const seen = { reader, row, viewpoint };
  const record = new entity.entityClass() as unknown as Record<string, unknown>;
  record.id = live
    ? liveId(entity, key)
    : viewId(entity, key, Object.assign({ version }, fixedAxes(viewpoint)));
  record.space = reader.space;
  record.key = key;
  record.version = version;
  record.commitNumber = row.commit;
  record.viewpoint = viewpoint;
  for (const field of entity.fields) {
    if (!reader.access.sees(field)) {
      // Null would pass for "has no value", so reading it is an error, in a computed field too.
      Object.defineProperty(record, field.name, {
        enumerable: false,
        get: reader.access.requireField.bind(reader.access, field),
      });
      continue;
    }
    const value = content[field.name];
    // Rows are shared through the cache, so a list or JSON is copied.
    record[field.name] =
      typeof value !== 'object' || value === null
        ? value
        : field.kind === 'relation'
          ? new BoundReference(seen, field)
          : structuredClone(value);
  }
  for (const collection of entity.collections)
    record[collection.name] = new BoundCollection(seen, collection);
  return record as unknown as VersionedRecord;
}

export async function readList(
  reader: Reader,
  entity: Entity,
  viewpoint: Viewpoint,
  options: ListOptions<unknown>,
): Promise<Page<VersionedRecord>> {
  return recordPage(reader, entity, await listRecords(reader, entity, viewpoint, options));
}

function recordPage(
  reader: Reader,
  entity: Entity,
  { slice, viewpoint, cursor, count }: RecordList,
): Promise<Page<VersionedRecord>> | Page<VersionedRecord> {
  const page = toPage(slice, {
    node: (row) => toRecord(reader, entity, row, viewpoint),
    cursor,
    count: () => auditRead(reader, entity, null, viewpoint)?.then(count) ?? count(),
  });
  return auditRead(reader, entity, slice.rows, viewpoint)?.then(() => page) ?? page;
}

/** @internal */
export class BoundReference implements Reference<VersionedRecord> {
  readonly key: string;
  readonly pinnedVersion: number | null;
  readonly #owner: Seen;
  readonly #relation: Relation;

  constructor(owner: Seen, relation: Relation) {
    const { key, pinnedVersion } = referenceIn(owner.row.content, relation)!;
    this.key = key;
    this.pinnedVersion = pinnedVersion;
    this.#owner = owner;
    this.#relation = relation;
  }

  async load(revision?: RevisionChoice): Promise<VersionedRecord | null> {
    return this.resolve(revision);
  }

  /** As `load`, but what the cache holds comes back at once, unless the read has to be logged. */
  resolve(revision: RevisionChoice = 'DECLARED'): Promise<VersionedRecord | null> | VersionedRecord | null {
    const { reader, row, viewpoint } = this.#owner;
    if (revision === 'DECLARED') return this.#read(this.pinnedVersion, viewpoint);
    if (revision === 'LATEST') return this.#read(null, viewpoint);
    return reader.viewpointOfCommit(row.commit).then((then) => this.#read(null, then));
  }

  #read(
    pinnedVersion: number | null,
    viewpoint: Viewpoint,
  ): Promise<VersionedRecord | null> | VersionedRecord | null {
    const { reader } = this.#owner;
    const { target } = this.#relation;
    const show = (row: RecordRow | null): Promise<VersionedRecord> | VersionedRecord | null =>
      row && showRecord(reader, target, row, viewpoint, pinnedVersion !== null);
    const found = reader.referred(target, { key: this.key, pinnedVersion }, viewpoint);
    return found instanceof Promise ? found.then(show) : show(found);
  }

  async isStale(): Promise<boolean> {
    if (this.pinnedVersion === null) return false;
    const { reader, row, viewpoint } = this.#owner;
    const validAt = pinTime(this.#relation, row.content, viewpoint.validAt);
    const fresh = await reader.record(this.#relation.target, this.key, { ...viewpoint, validAt });
    return fresh !== null && fresh.version !== this.pinnedVersion;
  }
}

class BoundCollection implements Collection<VersionedRecord> {
  readonly #owner: Seen;
  readonly #collection: CollectionField;

  constructor(owner: Seen, collection: CollectionField) {
    this.#owner = owner;
    this.#collection = collection;
  }

  async list(options: ListOptions<VersionedRecord> = {}): Promise<Page<VersionedRecord>> {
    const { reader, row, viewpoint } = this.#owner;
    const list = await listMembers(reader, this.#collection, { key: row.key, viewpoint }, options);
    return recordPage(reader, this.#collection.target, list);
  }
}
