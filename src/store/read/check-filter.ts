import type { Entity } from '../../model/entity';
import { checkJsonDepth, isPlainObject } from '../../model/json';
import { limitExceeded, type Limits } from '../../model/limits';

/** Bounds a caller's filter before anything else recurses into it. Compiling it finds its other faults. */
export function checkFilter(limits: Limits, entity: Entity, where: unknown, depth = 0): void {
  if (!isPlainObject(where)) return;
  if (depth > limits.filterDepth)
    throw limitExceeded(limits, 'filterDepth', 'Nest fewer of and, or, not and relations.');
  const members = [...entity.fields, ...entity.collections];
  for (const [name, filter] of Object.entries(where)) {
    const member = members.find((each) => each.name === name);
    const parts =
      typeof filter === 'object' && filter !== null ? Object.values<unknown>(filter as never) : [];
    if (name === 'not' || member?.kind === 'relation') {
      checkFilter(limits, member?.kind === 'relation' ? member.target : entity, filter, depth + 1);
    } else if (name === 'and' || name === 'or' || member?.kind === 'collection') {
      const target = member?.kind === 'collection' ? member.target : entity;
      for (const part of parts) checkFilter(limits, target, part, depth + 1);
    } else {
      for (const operand of parts) checkJsonDepth(limits, `the value for ${entity.name}.${name}`, operand);
    }
  }
}
