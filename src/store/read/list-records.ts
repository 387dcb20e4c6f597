import type { CollectionField, Entity } from '../../model/entity';
import { fixedAxes, type Viewpoint } from '../../time/viewpoint';
import type { RecordRow } from '../rows';
import { parseOrder, positionOf } from '../sql/order';
import type { KeyAt } from '../sql/statement';
import { checkFilter } from './check-filter';
import type { Reader } from './reader';
import { countList, countMembers, selectList, selectMembers } from './select-lists';
import { Window, type PageOptions, type Slice } from './window';

export interface ListQuery extends PageOptions {
  readonly where?: unknown;
  readonly orderBy?: unknown;
}

export interface RecordList {
  readonly slice: Slice<RecordRow>;
  readonly viewpoint: Viewpoint;
  readonly cursor: (row: RecordRow) => string;
  readonly count: () => Promise<number>;
}

export async function listRecords(
  reader: Reader,
  entity: Entity,
  asked: Viewpoint,
  query: ListQuery,
): Promise<RecordList> {
  const { window, viewpoint, cursor } = await open(reader, entity, asked, query);
  const rows = await selectList(reader, entity, viewpoint, query.where, window);
  return {
    slice: window.slice(rows),
    viewpoint,
    cursor,
    count: () => countList(reader, entity, viewpoint, query.where),
  };
}

/** Owners that ask the same query of the same collection share a statement, whatever their viewpoints. */
export async function listMembers(
  reader: Reader,
  collection: CollectionField,
  { key, viewpoint: asked }: KeyAt,
  query: ListQuery,
): Promise<RecordList> {
  const { window, viewpoint, cursor } = await open(reader, collection.target, asked, query);
  const spelled = JSON.stringify(query, (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  const load = <Answer>(
    what: string,
    select: (owners: readonly KeyAt[]) => Promise<Answer[]>,
  ): Promise<Answer> =>
    reader.load(
      `${what} ${collection.owner.name}.${collection.name} ${spelled}`,
      { key, viewpoint },
      (owner) => `${owner.viewpoint.commit} ${owner.viewpoint.validAt} ${owner.key}`,
      select,
    );
  const rows = await load('members', (owners) =>
    selectMembers(reader, collection, owners, query.where, window),
  );
  const count = (): Promise<number> =>
    load('count', (owners) => countMembers(reader, collection, owners, query.where));
  return { slice: window.slice(rows), viewpoint, cursor, count };
}

async function open(
  reader: Reader,
  entity: Entity,
  asked: Viewpoint,
  query: ListQuery,
): Promise<Pick<RecordList, 'viewpoint' | 'cursor'> & { window: Window }> {
  checkFilter(reader.limits, entity, query.where);
  const window = new Window(
    reader.limits,
    `${reader.space} ${entity.table}`,
    parseOrder(reader.access, entity, query.orderBy),
    query,
  );
  const { commit, validAt } = window.carried;
  const viewpoint =
    validAt === undefined
      ? asked
      : await reader.viewpointOf({ commit: commit ?? fixedAxes(asked).commit, validAt });
  return {
    window,
    viewpoint,
    cursor: (row) => window.cursor(positionOf(window.order, row), fixedAxes(viewpoint)),
  };
}
