import type { Access } from '../../model/access';
import { referenceIn } from '../../model/content';
import { canPin, type Relation } from '../../model/entity';
import { AnnalsError } from '../../model/errors';
import { overlaps, type Period } from '../../time/period';
import { gaps } from '../../time/timeline';
import { groupBy } from '../group-by';
import { columnOf, currentTable, pinColumnOf } from '../sql/names';
import { overlapsSql } from '../sql/sources';
import { Statement } from '../sql/statement';
import type { Draft } from './draft';
import { idOf, type RecordState } from './record-state';

/** A period over which a draft leaves a record deleted. */
interface Absence {
  readonly key: string;
  readonly period: Period;
}

type Following = [targetKey: string, followerKey: string];

/** Refuses a draft that ends with a deleted record which a current one follows. Pins never block. */
export async function checkFollowers(draft: Draft): Promise<void> {
  const deletions = draft.versions.filter(({ operation }) => operation === 'DELETE');
  for (const [entity, versions] of groupBy(deletions, (version) => version.entity)) {
    const absences = versions.flatMap((version) =>
      gaps(draft.state(version).timeline, version.period).map((period) => ({ key: version.key, period })),
    );
    for (const relation of draft.workspace.model.relationsTo(entity)) {
      if (relation.mode === 'pinned' || relation.mayDangle) continue;
      // A follower without valid time needs its target from now on.
      const felt = relation.owner.validTime
        ? absences
        : absences.filter(({ period }) => overlaps(period, { from: draft.at, to: null }));
      if (felt.length === 0) continue;

      const unstored = draft.unstored(relation.owner);
      const found =
        findInMemory(relation, felt, unstored) ?? (await findStored(draft, relation, felt, unstored));
      if (found) throw stillReferenced(draft.access, relation, found);
    }
  }
}

function findInMemory(
  relation: Relation,
  absences: Absence[],
  owners: Map<string, RecordState>,
): Following | undefined {
  const byKey = groupBy(absences, ({ key }) => key);
  for (const { key, timeline } of owners.values()) {
    for (const span of timeline) {
      const reference = referenceIn(span.value.content, relation);
      if (reference?.pinnedVersion !== null) continue;
      if (byKey.get(reference.key)?.some(({ period }) => overlaps(period, span))) return [reference.key, key];
    }
  }
  return undefined;
}

async function findStored(
  { workspace }: Draft,
  relation: Relation,
  absences: Absence[],
  unstored: Map<string, RecordState>,
): Promise<Following | undefined> {
  const statement = new Statement(workspace.space);
  const from = statement.batch(absences, {
    key: ['text', ({ key }) => key],
    valid_from: ['timestamptz', ({ period }) => period.from],
    valid_to: ['timestamptz', ({ period }) => period.to],
  });
  const [row] = await workspace.transaction.rows<Following>(
    statement.sql(`SELECT ask.key, c.key FROM ${from} JOIN ${currentTable(relation.owner)} c
        ON c.space = ${statement.space} AND c.${columnOf(relation)} = ask.key
      WHERE c.key NOT IN (SELECT unnest(${statement.param([...unstored.keys()], 'text[]')}))
        ${canPin(relation) ? `AND c.${pinColumnOf(relation)} IS NULL` : ''}
        ${relation.owner.validTime ? `AND ${overlapsSql('c', 'ask.valid_from', 'ask.valid_to')}` : ''}
      LIMIT 1`),
  );
  return row;
}

function stillReferenced(
  access: Access,
  relation: Relation,
  [targetKey, followerKey]: Following,
): AnnalsError {
  const { owner, name, target } = relation;
  const recordId = idOf({ entity: target, key: targetKey });
  const mayName = access.sees(relation) && !access.ruleFor(owner);
  const referencedBy = mayName ? idOf({ entity: owner, key: followerKey }) : undefined;
  const cause = referencedBy ? `${referencedBy} follows it as its ${name}` : 'another record follows it';
  const periods = owner.validTime ? ', over all of their periods' : '';
  return new AnnalsError(
    'STILL_REFERENCED',
    `${recordId} cannot be deleted: ${cause}. First change or delete the records that follow it${periods}.`,
    { recordId, referencedBy },
  );
}
