import { referenceIn, type StoredReference } from '../../model/content';
import type { Relation } from '../../model/entity';
import { gaps, within } from '../../time/timeline';
import { groupBy } from '../group-by';
import { pinnedContent } from '../sql/sources';
import { Statement } from '../sql/statement';
import type { Draft, NewVersion } from './draft';
import { missingTarget } from './plan-reference';
import { during, idOf } from './record-state';

interface NewReference extends StoredReference {
  readonly relation: Relation;
  readonly owner: NewVersion;
}

/** Refuses a draft that ends with a new reference to nothing. */
export async function checkTargets(draft: Draft): Promise<void> {
  const references = draft.versions.flatMap((owner) =>
    owner.entity.relations.flatMap((relation): NewReference[] => {
      const reference =
        owner.content && owner.changed.includes(relation) && referenceIn(owner.content, relation);
      return reference
        ? [{ key: reference.key, pinnedVersion: reference.pinnedVersion, relation, owner }]
        : [];
    }),
  );
  if (references.length === 0) return;
  for (const reference of references) if (reference.pinnedVersion === null) checkFollowed(draft, reference);
  await checkPinned(
    draft,
    references.filter(({ pinnedVersion }) => pinnedVersion !== null),
  );
}

function checkFollowed(draft: Draft, { relation, key, owner }: NewReference): void {
  const target = draft.state({ entity: relation.target, key });
  // Even a version that this commit replaces again is stored, and its foreign key needs a target.
  if (target.version === 0) throw missingTarget(relation, key, 'does not exist', owner);

  if (relation.mayDangle && owner.restores) return;

  for (const span of within(draft.state(owner).timeline, owner.period)) {
    const reference = referenceIn(span.value.content, relation);
    if (reference?.key !== key || reference.pinnedVersion !== null) continue;
    // A follower without valid time needs its target from now on.
    const period = owner.entity.validTime ? span : { from: draft.at, to: null };
    const [gap] = gaps(target.timeline, period);
    if (gap && !(relation.mayDangle && within(target.timeline, period).length > 0)) {
      throw missingTarget(
        relation,
        key,
        `does not exist${target.timeline.length > 0 ? during(gap) : ''}`,
        owner,
      );
    }
  }
}

/** A pin that allows staleness can name any version, so this makes sure that it is not a tombstone. */
async function checkPinned(draft: Draft, pins: readonly NewReference[]): Promise<void> {
  const { transaction, space, versions } = draft.workspace;
  const doubtful = pins.filter(({ relation, key, pinnedVersion }) => {
    const { timeline } = draft.state({ entity: relation.target, key });
    return !timeline.some(({ value }) => value.version === pinnedVersion);
  });
  if (doubtful.length === 0) return;

  const unstored = new Set(
    [...versions.filter(({ digest }) => digest), ...draft.versions.filter(({ content }) => content)].map(
      (row) => `${idOf(row)}@${row.version}`,
    ),
  );
  for (const [entity, group] of groupBy(doubtful, ({ relation }) => relation.target)) {
    const asks = group.filter(
      ({ key, pinnedVersion }) => !unstored.has(`${idOf({ entity, key })}@${pinnedVersion!}`),
    );
    const statement = new Statement(space);
    const from = statement.batch(asks, {
      key: ['text', ({ key }) => key],
      version: ['int', (ask) => ask.pinnedVersion],
    });
    const [row] = await transaction.rows<[number]>(
      statement.sql(`SELECT ask.n::int FROM ${from} WHERE NOT EXISTS (
        SELECT FROM ${pinnedContent(statement, entity, 'ask.key', 'ask.version')} v
      ) LIMIT 1`),
    );
    const empty = row && asks[row[0] - 1];
    if (empty)
      throw missingTarget(
        empty.relation,
        empty.key,
        `has no content at version ${empty.pinnedVersion!}`,
        empty.owner,
      );
  }
}
