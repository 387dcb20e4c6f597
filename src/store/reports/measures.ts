import type { Entity, ValueField } from '../../model/entity';
import type { ValueType } from '../../model/value-types';
import { columnOf } from '../sql/names';
import { spelled } from '../sql/select-list';

export const STATISTICS = ['sum', 'avg', 'min', 'max'] as const;
export type Statistic = (typeof STATISTICS)[number];

/** One statistic of one field. */
export interface Measure {
  readonly statistic: Statistic;
  readonly field: ValueField;
  /** The type of the result. A sum of whole numbers may outgrow theirs, so it is a decimal. */
  readonly type: ValueType;
}

const NUMBERS: readonly ValueType[] = ['int', 'bigint', 'float', 'decimal'];
const TIMES: readonly ValueType[] = ['date', 'instant'];

/** The digits that an average has beyond those of its values, where the division does not end sooner. */
const AVERAGE_DIGITS = 20;

/** A statistic of each field that suits it. */
export function measuresOf(entity: Entity, statistic: Statistic): Measure[] {
  const adds = statistic === 'sum' || statistic === 'avg';
  const suits = adds ? NUMBERS : [...NUMBERS, ...TIMES];
  return entity.fields
    .filter((field): field is ValueField => field.kind === 'value' && suits.includes(field.type))
    .map((field) => ({ statistic, field, type: adds && field.type !== 'float' ? 'decimal' : field.type }));
}

export function measureSql({ statistic, field, type }: Measure, alias: string): string {
  const column = `${alias}.${columnOf(field)}`;
  if (statistic === 'min' || statistic === 'max') return spelled(type, `${statistic}(${column})`);
  // Added as doubles, floats could overflow, and their sum would depend on the order of the rows.
  const sum = `sum(${column}${type === 'float' ? '::text::numeric' : ''})::numeric`;
  if (statistic === 'sum') return `${sum}::text`;
  return `trim_scale(round(${sum}, scale(${sum}) + ${AVERAGE_DIGITS}) / nullif(count(${column}), 0))::text`;
}

export function decodeMeasure({ type }: Measure, cell: unknown): string | number | null {
  return type === 'float' && cell !== null ? Number(cell) : (cell as string | number | null);
}
