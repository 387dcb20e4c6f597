import type { AnnalsError } from '../../model/errors';
import { limitExceeded, type Limits } from '../../model/limits';

// graphql-js parses, validates and coerces by recursion. These loose bounds keep it clear of the end of the
// stack, and refuse only what the exact checks would.

/** Selection sets within each other, where fragments count too. */
export function selectionLevels({ depth }: Limits): number {
  return 5 * depth;
}

/** A level of a filter takes up to two brackets, JSON may end it, and a few input objects may wrap it. */
export function valueLevels({ filterDepth, jsonDepth }: Limits): number {
  return 2 * filterDepth + jsonDepth + 8;
}

export function selectionTooDeep(limits: Limits): AnnalsError {
  return limitExceeded(limits, 'depth', 'Nest fewer fields and fragments.');
}

/** `name` is that of the value's argument or type. */
export function valueTooDeep(limits: Limits, name: string): AnnalsError {
  return limitExceeded(
    limits,
    /(where|filter)$/i.test(name) ? 'filterDepth' : 'jsonDepth',
    'Flatten the value.',
  );
}
