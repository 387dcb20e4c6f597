import { identityOf, referenceIn, type Content } from '../../model/content';
import type { Entity, Field } from '../../model/entity';
import { AnnalsError } from '../../model/errors';
import type { Json } from '../../model/json';
import { overlaps, type Period } from '../../time/period';
import { within, type Timeline } from '../../time/timeline';
import { groupBy } from '../group-by';
import type { RecordRow } from '../rows';
import { columnOf, currentTable, sqlTypeOf } from '../sql/names';
import { decodePeriod, selectPeriod } from '../sql/select-list';
import { byAsk, Statement } from '../sql/statement';
import type { Draft } from './draft';
import { idOf } from './record-state';

/** A record's hold on a unique value over a period. */
interface Holder {
  readonly key: string;
  readonly period: Period;
}

interface Claim extends Holder {
  readonly values: readonly Json[];
}

/** Refuses a draft that ends with two records holding the same unique value at the same instant. */
export async function checkUnique(draft: Draft): Promise<void> {
  for (const [entity, versions] of groupBy(draft.versions, (version) => version.entity)) {
    for (const fields of entity.uniques) {
      const changing = versions.filter(({ changed }) => fields.some((field) => changed.includes(field)));
      // Only the periods that were written can hold a new clash, however many spans the record has.
      const claims = changing.flatMap((version) =>
        claimsOf(fields, within(draft.state(version).timeline, version.period)),
      );
      if (claims.length > 0) await checkClaims(draft, entity, fields, claims);
    }
  }
}

async function checkClaims(
  draft: Draft,
  entity: Entity,
  fields: readonly Field[],
  claims: readonly Claim[],
): Promise<void> {
  const unstored = draft.unstored(entity);
  const held = [...unstored.values()].flatMap(({ timeline }) => claimsOf(fields, timeline));
  const identify = ({ values }: Claim): string =>
    fields.map((field, at) => identityOf(field, values[at]!)).join();
  const inMemory = groupBy(held, identify);
  const inDatabase = await selectHolders(draft, entity, fields, claims);
  claims.forEach((claim, index) => {
    const rivals = [
      ...inDatabase[index]!.filter(({ key }) => !unstored.has(key)),
      ...(inMemory.get(identify(claim)) ?? []),
    ];
    const rival = rivals.find(({ key, period }) => key !== claim.key && overlaps(period, claim.period));
    if (!rival) return;
    const names = fields.map(({ name }) => name);
    const [recordId, holder] = [claim, rival].map(({ key }) => idOf({ entity, key }));
    throw new AnnalsError(
      'UNIQUE_VIOLATION',
      `${recordId!} would have the same ${names.join(' and ')} as ${draft.access.ruleFor(entity) ? 'another record' : holder!}. Choose another value.`,
      { recordId, fields: names },
    );
  });
}

/** A null is not a value, so it claims nothing. */
function claimsOf(fields: readonly Field[], spans: Timeline<RecordRow>): Claim[] {
  return spans
    .map((span) => ({ key: span.value.key, period: span, values: valuesOf(fields, span.value.content) }))
    .filter(({ values }) => !values.includes(null));
}

function valuesOf(fields: readonly Field[], content: Content): Json[] {
  return fields.map(
    (field) => (field.kind === 'value' ? content[field.name] : referenceIn(content, field)?.key) ?? null,
  );
}

async function selectHolders(
  { workspace }: Draft,
  entity: Entity,
  fields: readonly Field[],
  claims: readonly Claim[],
): Promise<Holder[][]> {
  const statement = new Statement(workspace.space);
  const from = statement.batch(claims, {
    key: ['text', ({ key }) => key],
    ...Object.fromEntries(
      fields.map((field, at) => [
        `value${at}`,
        [sqlTypeOf(field), ({ values }: Claim) => values[at]] as const,
      ]),
    ),
  });
  const same = fields.map((field, at) => `${columnOf(field)} = ask.value${at}`).join(' AND ');
  const rows = await workspace.transaction.rows(
    statement.sql(`SELECT ask.n::int, c.key, ${selectPeriod(entity, 'c')} FROM ${from}, LATERAL (
      SELECT * FROM ${currentTable(entity)} WHERE space = ${statement.space} AND ${same} AND key <> ask.key OFFSET 0) c`),
  );
  return byAsk(claims.length, rows, (row) => ({ key: row[1] as string, period: decodePeriod(row, 2) }));
}
