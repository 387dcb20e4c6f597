import { canonicalJson } from '../../model/json';
import type { FieldShape } from './shape';

type Type = FieldShape['type'];

/** Each of these spells every old value as before, so digests still match. */
const WIDER: Partial<Record<Type, readonly Type[]>> = {
  int: ['bigint', 'decimal', 'float'],
  bigint: ['decimal'],
  enum: ['text'],
  uuid: ['text'],
};
const WHOLE_DIGITS: Partial<Record<Type, number>> = { int: 10, bigint: 19 };
const REPLACE = 'Keep it as it was, or retire it and add a field with another name.';

/** A fill belongs to the moment when its column was added, so a later default is no difference. */
export function sameField(a: FieldShape, b: FieldShape): boolean {
  return canonicalJson({ ...a, fill: null }) === canonicalJson({ ...b, fill: null });
}

/** Why what was stored under one shape might not fit another, with the safe route. */
export function lossBetween(from: FieldShape, to: FieldShape): string | undefined {
  if (from.target !== to.target || (from.type !== to.type && !WIDER[from.type]?.includes(to.type))) {
    return `${typeOf(from)} cannot become ${typeOf(to)}. ${REPLACE}`;
  }
  if (to.type === 'decimal' && (wholeDigits(to) < wholeDigits(from) || scaleOf(to) < scaleOf(from))) {
    return `${typeOf(to)} cannot hold every ${typeOf(from)}. Allow as many digits on each side of the point.`;
  }
  const lost = to.values && from.values?.filter((value) => !to.values!.includes(value));
  if (lost?.length) {
    return `old versions may hold ${lost.join(', ')}. Keep each value, and refuse new uses with a validator.`;
  }
  if (from.nullable && !to.nullable) {
    return 'old versions may hold null. Keep it nullable, and require it with a validator.';
  }
  return undefined;
}

/** Why a field cannot join a table that may have rows. */
export function obstacleToAdding({ nullable, fill, target }: FieldShape): string | undefined {
  if (nullable || fill !== undefined) return undefined;
  const orDefault = target === undefined ? ', or give it a default that is not a function' : '';
  return `old versions have no value for it. Make it nullable${orDefault}.`;
}

export function typeOf({ type, target, precision, scale }: FieldShape): string {
  if (target !== undefined) return `${type} ${target}`;
  return scale === undefined ? type : `${type}(${precision ?? 'any'}, ${scale})`;
}

function wholeDigits({ type, precision = Infinity, scale = 0 }: FieldShape): number {
  return WHOLE_DIGITS[type] ?? precision - scale;
}

function scaleOf({ type, scale = Infinity }: FieldShape): number {
  return type === 'decimal' ? scale : 0;
}
