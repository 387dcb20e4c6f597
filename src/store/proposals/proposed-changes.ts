import type { Entity, Field } from '../../model/entity';
import { AnnalsError } from '../../model/errors';
import type { Json } from '../../model/json';
import type { Model } from '../../model/model';
import type { Reader } from '../read/reader';
import { parseChange, type Change, type Verb } from '../write/change';
import type { Draft } from '../write/draft';

/** A change as a proposal keeps it: by stored names, so that it outlives a renamed class or property. */
export interface ProposedChange {
  readonly stem: string;
  readonly key: string;
  readonly verb: Verb;
  /** The record's highest version when it was proposed. */
  readonly base: number;
  readonly valid: Change['valid'] | null;
  /** The columns that a put leaves alone, because its proposer could not see them. */
  readonly keeps: readonly string[];
  /** The values that it sets, by column. Null once the record has been erased. */
  readonly cells: Readonly<Record<string, Json>> | null;
}

/** The draft must not have changed the records. */
export async function insertProposedChanges(
  draft: Draft,
  id: number,
  changes: readonly Change[],
): Promise<void> {
  const { workspace, access } = draft;
  await workspace.load(changes);
  const rows = changes.map((change, ordinal) => {
    const { entity, key, verb, valid, values } = change;
    const given = entity.fields.filter(({ name }) => values[name] !== undefined);
    return {
      ordinal,
      stem: entity.table,
      key,
      verb,
      base: workspace.state(change).version,
      valid: entity.validTime ? valid : null,
      keeps: access.hiddenFields(entity).map(({ column }) => column),
      cells: Object.fromEntries(given.map(({ name, column }) => [column, values[name]])),
    };
  });
  await workspace.transaction.rows({
    text: `INSERT INTO annals.proposal_changes (space, proposal, ordinal, stem, key, verb, base, valid, keeps, cells)
      SELECT $1, $2, * FROM json_to_recordset($3::json)
        AS given(ordinal int, stem text, key text, verb text, base int, valid jsonb, keeps jsonb, cells jsonb)`,
    values: [workspace.space, id, JSON.stringify(rows)],
  });
}

export async function selectProposedChanges(
  { primary, space }: Reader,
  id: number,
): Promise<ProposedChange[]> {
  const rows = await primary.rows<[string]>({
    text: 'SELECT to_json(c)::text FROM annals.proposal_changes c WHERE space = $1 AND proposal = $2 ORDER BY ordinal',
    values: [space, id],
  });
  return rows.map(([json]) => JSON.parse(json) as ProposedChange);
}

export function entityOf(model: Model, { stem }: ProposedChange): Entity | undefined {
  return model.entities.find(({ table }) => table === stem);
}

/** The values of some fields that a change sets, by field name. */
export function valuesOf(
  fields: readonly Field[],
  cells: NonNullable<ProposedChange['cells']>,
): Record<string, Json> {
  const given = fields.filter(({ column }) => Object.hasOwn(cells, column));
  return Object.fromEntries(given.map(({ name, column }) => [name, cells[column]!]));
}

/** Checks the values afresh, since the model may have changed. */
export function toChange(model: Model, proposed: ProposedChange): Change {
  const { verb, key, valid, cells } = proposed;
  if (!cells) throw outdated('one of its records has been erased');
  const entity = entityOf(model, proposed);
  const values = valuesOf(entity?.fields ?? [], cells);
  if (!entity || Object.keys(values).length < Object.keys(cells).length)
    throw outdated('it writes an entity or a field that the model does not have');
  const keeps = entity.fields.filter(({ column }) => proposed.keeps.includes(column));
  return {
    ...parseChange(verb, entity, { key, values, valid }),
    keeps: keeps.length > 0 ? keeps : undefined,
  };
}

export function outdated(cause: string, details?: Record<string, unknown>): AnnalsError {
  const message = `The proposal no longer applies: ${cause}. Reject or withdraw it, and propose again.`;
  return new AnnalsError('VERSION_CONFLICT', message, details);
}
