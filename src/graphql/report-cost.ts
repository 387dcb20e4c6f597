import { DEFAULT_LIMITS, type Limits } from '../model/limits';
import { pageSize } from '../store/read/window';
import { stepsOf, type TimeRange } from '../store/reports/steps';

/** A report reads every matching record, however little it returns. */
const SCAN_COST = 500;
const GROUPED_NAME_COST = 100;

interface Priced {
  readonly args: { readonly groupBy?: readonly string[] | null; readonly first?: number | null };
  readonly childComplexity: number;
  /** Annals' own server adds these to what type-graphql passes. */
  readonly limits?: Limits;
  readonly inputCost?: number;
}

export function aggregateCost({ args, childComplexity, limits = DEFAULT_LIMITS }: Priced): number {
  const paths = args.groupBy ?? [];
  const groups = paths.length === 0 ? 1 : Math.max(1, pageSize(limits, args.first));
  const names = paths.reduce((sum, path) => sum + path.split('.').length, 0);
  return SCAN_COST + names * GROUPED_NAME_COST + groups * childComplexity;
}

/** Each step runs the filter again, and the server has counted it once. */
export function seriesCost(field: Priced): number {
  const { args, limits = DEFAULT_LIMITS, inputCost = 0 } = field;
  return stepsOf(limits, args as TimeRange).length * (aggregateCost(field) + inputCost) - inputCost;
}
