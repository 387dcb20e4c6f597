import type { Entity } from '../model/entity';
import type { OutputFields } from './define';

export function reportQueries(entity: Entity): OutputFields {
  return entity && {};
}
