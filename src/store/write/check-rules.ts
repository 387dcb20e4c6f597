import { getMetadataStorage, validate } from 'class-validator';
import type { Entity } from '../../model/entity';
import { badInput } from '../../model/errors';
import type { Draft } from './draft';
import { idOf } from './record-state';

const ruled = new WeakMap<Entity, boolean>();

/** Runs the model's class-validator rules on each whole new version, so that a rule can compare fields. */
export async function checkRules({ versions, access }: Draft): Promise<void> {
  for (const { entity, key, content } of versions) {
    if (!content || !hasRules(entity)) continue;
    const record = Object.assign(new entity.entityClass(), content, { key });
    const errors = await validate(record, { skipMissingProperties: true, forbidUnknownValues: false });
    if (errors.length === 0) continue;
    const recordId = idOf({ entity, key });
    // A message can quote any field's value, so a caller who cannot see them all gets names only.
    const quiet = access.hiddenFields(entity).length > 0;
    const reasons = errors.flatMap(({ property, constraints = {} }) =>
      quiet
        ? [`${property} breaks the rule ${Object.keys(constraints).join(' and ')}`]
        : Object.values(constraints),
    );
    throw badInput(`${recordId}: ${reasons.join('; ')}.`, {
      recordId,
      fields: errors.map(({ property }) => property),
    });
  }
}

function hasRules(entity: Entity): boolean {
  if (!ruled.has(entity)) {
    ruled.set(
      entity,
      getMetadataStorage().getTargetValidationMetadatas(entity.entityClass, '', true, false).length > 0,
    );
  }
  return ruled.get(entity)!;
}
