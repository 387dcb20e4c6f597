import { forbidden } from '../../model/access';
import type { Entity } from '../../model/entity';
import { AnnalsError } from '../../model/errors';
import { hull } from '../../time/period';
import { groupBy } from '../group-by';
import { selectAllCommitVersions } from '../read/select-commit-versions';
import type { Reader } from '../read/reader';
import { timelineAfter } from '../read/select-timelines';
import type { VersionRow } from '../rows';
import { VIA } from '../sql/names';
import { overlapsSql } from '../sql/sources';
import type { Change } from './change';
import { requireWhole, selectUnseen } from './check-access';
import { planUndo, type Undo } from './plan-undo';
import { idOf } from './record-state';

const NAMED_IN_MESSAGE = 10;

/**
 * The changes that undo a commit. It is refused if a later commit changed any of the same fields. `reader`
 * sees everything, since an undo of only the part that `caller` sees would pass for the whole.
 */
export async function deriveUndo(reader: Reader, caller: Reader, number: number): Promise<Change[]> {
  if (!(await reader.commit(number))) {
    throw new AnnalsError('NOT_FOUND', `There is no commit ${number}. The commits query lists them.`);
  }
  const records = groupBy(await selectAllCommitVersions(reader, number), idOf);
  await checkUndoable(
    reader,
    caller,
    number,
    [...records.values()].map(([first]) => first!),
  );
  const undos = (
    await Promise.all([...records.values()].map((versions) => undoRecord(reader, versions)))
  ).flat();

  const clashes: Undo[] = [];
  for (const [entity, group] of groupBy(undos, ({ change }) => change.entity)) {
    for (const undo of await selectOvertaken(reader, entity, number, group)) clashes.push(undo);
  }
  if (clashes.length === 0) return undos.map(({ change }) => change);

  const recordIds = [...new Set(clashes.map(({ change }) => idOf(change)))];
  const more = recordIds.length > NAMED_IN_MESSAGE ? ` and ${recordIds.length - NAMED_IN_MESSAGE} more` : '';
  throw new AnnalsError(
    'VERSION_CONFLICT',
    `Commit ${number} cannot be undone: later commits changed the same fields of ` +
      `${recordIds.slice(0, NAMED_IN_MESSAGE).join(', ')}${more}. Revert or update the records one by one.`,
    { recordIds },
  );
}

async function checkUndoable(
  reader: Reader,
  caller: Reader,
  number: number,
  records: readonly VersionRow[],
): Promise<void> {
  if ((await selectUnseen(caller, records)).length > 0) {
    throw forbidden(`Commit ${number} wrote records that you may not write. Ask an admin to undo it.`);
  }
  for (const [entity, group] of groupBy(records, (record) => record.entity)) {
    requireWhole(caller.access, entity);
    const statement = reader.statement();
    const from = statement.batch(group, {
      key: ['text', ({ key }) => key],
      version: ['int', ({ version }) => version],
    });
    const [erased] = await reader.database.rows<[string]>(
      statement.sql(`SELECT ask.key FROM ${from} WHERE EXISTS (
        SELECT FROM ${statement.versions(entity)} v WHERE v.space = ${statement.space} AND v.key = ask.key
          AND v.version >= ask.version AND v._operation = 'ERASE' OFFSET 0) LIMIT 1`),
    );
    if (!erased) continue;
    const recordId = idOf({ entity, key: erased[0] });
    const message = `Commit ${number} cannot be undone: ${recordId} has been erased. Revert the other records one by one.`;
    throw new AnnalsError('VERSION_CONFLICT', message, { recordIds: [recordId] });
  }
}

/** `versions` are all that the commit wrote of one record, in order. */
async function undoRecord(reader: Reader, versions: readonly VersionRow[]): Promise<Undo[]> {
  const { entity, key, version: first } = versions[0]!;
  const period = hull(versions.map((version) => version.period));
  const [before, after] = await Promise.all(
    [first - 1, versions.at(-1)!.version].map((version) =>
      timelineAfter(reader, entity, { key, version, period }),
    ),
  );
  return planUndo({ entity, key }, period, before!, after!);
}

async function selectOvertaken(
  reader: Reader,
  entity: Entity,
  number: number,
  undos: readonly Undo[],
): Promise<Undo[]> {
  const statement = reader.statement();
  const from = statement.batch(undos, {
    key: ['text', ({ change }) => change.key],
    columns: ['text', ({ fields }) => fields?.map(({ column }) => column).join()],
    valid_from: ['timestamptz', ({ period }) => period.from],
    valid_to: ['timestamptz', ({ period }) => period.to],
  });
  const rows = await reader.database.rows<[number]>(
    statement.sql(`SELECT ask.n::int FROM ${from} WHERE EXISTS (
      SELECT FROM ${statement.versions(entity)} v
      WHERE v.space = ${statement.space} AND v.key = ask.key
        AND v.${VIA.asOf} AND v.commit_number > ${statement.param(number, 'bigint')}
        AND (ask.columns IS NULL OR v._operation <> 'UPDATE' OR v._changed && string_to_array(ask.columns, ','))
        ${entity.validTime ? `AND ${overlapsSql('v', 'ask.valid_from', 'ask.valid_to')}` : ''}
    ) ORDER BY ask.n`),
  );
  return rows.map(([n]) => undos[n - 1]!);
}
