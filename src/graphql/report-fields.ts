import { Int } from 'type-graphql';
import type { AggregateOptions, SeriesOptions } from '../library/reports';
import type { Entity } from '../model/entity';
import { upperFirst } from '../model/naming';
import type { VersionedRecord } from '../model/versioned-record';
import { DEFAULT_PAGE_SIZE } from '../store/read/window';
import { measuresOf, STATISTICS, type Statistic } from '../store/reports/measures';
import { TIME_ARGS } from './arguments';
import {
  enumType,
  objectType,
  optional,
  required,
  resolved,
  type OutputField,
  type OutputFields,
  type Slots,
} from './define';
import { typesOf } from './entity-types';
import { perEntity } from './per-entity';
import { aggregateCost, seriesCost } from './report-cost';
import { CommitNumberScalar, InstantScalar, JsonScalar } from './scalars';
import { valueTypesOf } from './value-types';

const AxisEnum = enumType('TimeAxis', 'The time that a series moves through.', {
  RECORDED: 'What was known at each step: the step is the asOf.',
  VALID: 'What held at each step: the step is the validAt.',
});

const StepEnum = enumType('TimeStep', 'The distance between steps, on the calendar in UTC.', {
  HOUR: 'An hour.',
  DAY: 'A day.',
  WEEK: 'Seven days.',
  MONTH: "A month. From a month's last day, every step is a last day.",
  QUARTER: 'Three months.',
  YEAR: 'Twelve months.',
});

const RANGE_ARGS: Slots = {
  axis: required(() => AxisEnum, 'The time to move through.'),
  from: required(() => InstantScalar, 'The first step.'),
  to: required(() => InstantScalar, 'No step is later than this.'),
  step: required(() => StepEnum, 'The distance between steps.'),
};

const NOUNS: Record<Statistic, string> = { sum: 'sum', avg: 'average', min: 'lowest', max: 'highest' };

export const reportQueries = perEntity((entity): OutputFields => {
  const { name, singular, entityClass } = entity;
  const group = objectType(
    `${name}AggregateGroup`,
    `The figures of ${name} records that share their groupBy values.`,
    {
      keys: required(() => JsonScalar, 'An object with the value at each path of groupBy.'),
      count: required(() => Int, 'How many records there are.'),
      ...Object.fromEntries(STATISTICS.flatMap((statistic) => statisticField(entity, statistic))),
    },
  );
  const step = objectType(`${name}SeriesStep`, `The groups of ${name} records at one step of a series.`, {
    at: required(() => InstantScalar, 'The instant of the step.'),
    commitNumber: required(() => CommitNumberScalar, 'The commit that it was read at; 0 before the first.'),
    groups: {
      ...required(() => [group], 'The groups, in the order of their keys.'),
      // The series multiplies by the number of groups, which only its arguments tell.
      cost: ({ childComplexity }) => childComplexity,
    },
  });
  const args: Slots = {
    where: optional(() => typesOf(entity).where, 'Which records to count.'),
    groupBy: optional(
      () => [String],
      'Paths to fields, keys or to-one relations, such as "site.country.name".',
    ),
    ...TIME_ARGS,
    first: optional(
      () => Int,
      `The most groups to accept; ${DEFAULT_PAGE_SIZE} by default. More is an error.`,
    ),
  };
  return {
    [`${singular}Aggregate`]: {
      ...resolved(
        required(
          () => [group],
          `Figures of the ${name} records at a point, in the order of their groups' keys.`,
        ),
        args,
        (_, options: AggregateOptions<VersionedRecord>, session) => session.aggregate(entityClass, options),
      ),
      cost: aggregateCost,
    },
    [`${singular}Series`]: {
      ...resolved(
        required(() => [step], `Figures of the ${name} records at each step of a time range.`),
        { ...RANGE_ARGS, ...args },
        (_, options: SeriesOptions<VersionedRecord>, session) => session.series(entityClass, options),
      ),
      cost: seriesCost,
    },
  };
});

/** Nothing if no field suits the statistic, as a GraphQL type cannot be empty. */
function statisticField(entity: Entity, statistic: Statistic): [string, OutputField][] {
  const noun = NOUNS[statistic];
  const fields = measuresOf(entity, statistic).map(({ field, type }): [string, OutputField] => {
    const slot = optional(
      valueTypesOf({ ...field, type }).value,
      `The ${noun} ${field.name}. Null without values.`,
    );
    // Reading a restricted one can throw, which compiled code catches only in a resolver.
    const read = (figures: Record<string, unknown>): unknown => figures[field.name];
    return [field.name, field.roles ? resolved(slot, {}, read) : slot];
  });
  if (fields.length === 0) return [];
  const description = `The ${noun} of each field's values in a group of ${entity.name} records.`;
  const type = objectType(
    `${entity.name}Aggregate${upperFirst(statistic)}`,
    description,
    Object.fromEntries(fields),
  );
  return [[statistic, required(() => type, description)]];
}
