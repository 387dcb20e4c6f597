import { forbidden } from '../../model/access';
import { changedFields, referenceIn, type Content } from '../../model/content';
import type { Field } from '../../model/entity';
import { AnnalsError, badInput } from '../../model/errors';
import type { Json } from '../../model/json';
import type { Instant } from '../../time/instant';
import { ALL_TIME, type Period } from '../../time/period';
import { gaps, within } from '../../time/timeline';
import type { Operation } from '../rows';
import { carryForward } from './carried';
import { parseFieldValue, type Change, type WantedReference } from './change';
import { findConflicts } from './find-conflicts';
import type { Known } from './known';
import { planReference } from './plan-reference';
import { contentsOver, during, idOf, type RecordState } from './record-state';

/** A version to add, before it has a number. */
export interface Step {
  readonly operation: Operation;
  readonly period: Period;
  readonly content: Content | null;
  /** What was in force over the period, as `contentsOver` lists it. */
  readonly replaced: readonly (Content | null)[];
}

/** The versions that a change adds: none if it changes nothing, several if its period covers several spans. */
export function planChange(change: Change, known: Known): Step[] {
  const { verb, entity } = change;
  const state = known.state(change);
  if (verb === 'erase') {
    checkPreconditions(change, state, ALL_TIME, state.version > 0);
    return state.erased ? [] : [{ operation: 'ERASE', period: ALL_TIME, content: null, replaced: [] }];
  }
  const period = periodOf(change, known.at);
  const spans = within(state.timeline, period);
  checkPreconditions(change, state, period, spans.length > 0);
  if (change.merge) checkMerge(change, state, period, known);

  if (verb === 'create' || verb === 'put') {
    // The fields that it keeps may differ from span to span.
    const keeps = change.keeps !== undefined || known.workspace.layoutOf(entity).unknown.length > 0;
    const pieces = keeps ? [...spans, ...gaps(state.timeline, period)] : [period];
    return pieces.flatMap(({ from, to }) => planFill(change, state, { from, to }, known));
  }
  return spans.flatMap(({ from, to, value: { content: before } }): Step[] => {
    const content = verb === 'delete' ? null : applyValues(change, before, known);
    if (content && changedFields(entity, before, content).length === 0) return [];
    return [{ operation: content ? 'UPDATE' : 'DELETE', period: { from, to }, content, replaced: [before] }];
  });
}

function planFill(change: Change, state: RecordState, period: Period, known: Known): Step[] {
  const replaced = contentsOver(state.timeline, period);
  const before = replaced[0] ?? null;
  const content = applyValues(change, before, known);
  const same = replaced.every((each) => each && changedFields(change.entity, each, content).length === 0);
  return same ? [] : [{ operation: before ? 'UPDATE' : 'CREATE', period, content, replaced }];
}

export function periodOf({ entity, valid }: Pick<Change, 'entity' | 'valid'>, at: Instant): Period {
  if (!entity.validTime) return ALL_TIME;
  const { from = at, to = null } = valid;
  if (to !== null && to <= from) {
    const start = valid.from === undefined ? `${from}, the commit's time` : from;
    throw badInput(`valid: the period is empty. Its end, ${to}, must be after its start, ${start}.`);
  }
  return { from, to };
}

function checkPreconditions(change: Change, state: RecordState, period: Period, exists: boolean): void {
  const { verb, expectedVersion } = change;
  const recordId = idOf(change);
  if (verb === 'create' && exists) {
    const message = `${recordId} already exists${during(period)}. Update it, put it, or choose another key.`;
    throw new AnnalsError('ALREADY_EXISTS', message, { recordId });
  }
  if (verb !== 'create' && verb !== 'put' && !exists) {
    const message = `${recordId} does not exist${during(period)}. Check the id, or create the record.`;
    throw new AnnalsError('NOT_FOUND', message, { recordId });
  }
  if (expectedVersion === undefined || expectedVersion === state.version) return;
  if (change.merge && expectedVersion < state.version) return;
  if (expectedVersion === 0 && state.timeline.length === 0) return;
  throw new AnnalsError(
    'VERSION_CONFLICT',
    `${recordId} is at version ${state.version}, not ${expectedVersion}. Read it again, then retry.`,
    { recordId, currentVersion: state.version },
  );
}

function checkMerge(change: Change, state: RecordState, period: Period, known: Known): void {
  const patched = change.entity.fields.filter(({ name }) => change.values[name] !== undefined);
  const conflicts = findConflicts(patched, period, {
    base: known.baseOf(change),
    theirs: state.timeline,
    yours: (before) => applyValues(change, before, known),
  });
  if (conflicts.length === 0) return;
  const recordId = idOf(change);
  throw new AnnalsError(
    'VERSION_CONFLICT',
    `${recordId} has changed since version ${change.expectedVersion!} in ` +
      `${conflicts.map(({ field }) => field).join(', ')}. Settle the conflicts, then retry from version ${state.version}.`,
    { recordId, currentVersion: state.version, conflicts },
  );
}

/** Omitted fields carry forward in an update, and else take their defaults. Relations go last: a pin may need a date. */
function applyValues(
  { verb, entity, values, restores, keeps }: Change,
  before: Content | null,
  known: Known,
): Content {
  const content: Record<string, Json> = {};
  for (const field of entity.fields) {
    const given = values[field.name];
    const kept = keeps?.includes(field);
    if (given !== undefined) content[field.name] = field.kind === 'value' ? (given as Json) : null;
    else if (before && (verb === 'update' || kept)) content[field.name] = before[field.name]!;
    else if (kept && isRequired(field)) throw cannotSupply(field);
    else content[field.name] = defaultOf(field);
  }
  for (const relation of entity.relations) {
    const wanted = values[relation.name] as WantedReference | null | undefined;
    if (!wanted) continue;
    content[relation.name] = restores
      ? { key: wanted.key, pinnedVersion: wanted.version ?? null }
      : planReference(relation, wanted, before && referenceIn(before, relation), content, known);
  }
  carryForward(content, known.workspace.layoutOf(entity), before);
  return content;
}

function isRequired(field: Field): boolean {
  return !field.nullable && (field.kind === 'relation' || field.default === undefined);
}

function cannotSupply({ owner, name }: Field): AnnalsError {
  return forbidden(
    `A new ${owner.name} needs ${name}, which is restricted. Ask someone with its role to write it.`,
  );
}

function defaultOf(field: Field): Json {
  if (field.kind === 'relation') return parseFieldValue(field, null) as null;
  const value: unknown =
    typeof field.default === 'function' ? (field.default as () => unknown)() : field.default;
  return parseFieldValue(field, value) as Json;
}
