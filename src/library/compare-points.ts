import { fieldChanges, type FieldChange } from '../model/field-changes';
import type { ParsedId } from '../model/ids';
import type { Reader, TimeOptions } from '../store/read/reader';
import { selectBlame } from '../store/read/select-blame';
import type { AsOf } from '../time/as-of';
import { locate } from './find-record';
import { auditRead } from './read-audit';
import { horizonOf, Revision } from './revisions';

export interface DiffOptions extends Pick<TimeOptions, 'validAt'> {
  readonly from: AsOf;
  /** By default, the newest commit. */
  readonly to?: AsOf | null;
}

export interface FieldBlame {
  readonly field: string;
  readonly revision: Revision;
}

/** Compares the record as a read at each point gives it. Where it does not exist, every field is null. */
export async function readDiff(
  reader: Reader,
  { entity, key }: ParsedId,
  { from, to, validAt }: DiffOptions,
): Promise<FieldChange[]> {
  const viewpoints = await Promise.all([from, to].map((asOf) => reader.viewpoint({ asOf, validAt })));
  const [before, after] = await Promise.all(
    viewpoints.map(async (viewpoint) => {
      const row = await reader.record(entity, key, viewpoint);
      if (row) await auditRead(reader, entity, [row], viewpoint);
      return row;
    }),
  );
  return fieldChanges(entity.fields, [before?.content ?? null], after?.content ?? null);
}

/** A field that has been null all along is blamed on the creation. */
export async function readBlame(reader: Reader, id: ParsedId, options: TimeOptions): Promise<FieldBlame[]> {
  const found = await locate(reader, id, options);
  if (!found) return [];
  const { entity, key } = id;
  await auditRead(reader, entity, [found.row], found.viewpoint);
  const fields = reader.access.visibleFields(entity);
  const horizon = horizonOf(reader, found.viewpoint);
  const row = (await reader.version(entity, key, found.row.version))!;
  const versions = await selectBlame(reader, row, found.viewpoint);
  return Promise.all(
    fields.map(async ({ name }, index) => ({
      field: name,
      revision: new Revision(horizon, (await reader.version(entity, key, versions[index]!))!),
    })),
  );
}
