import type { Entity } from '../model/entity';

/**
 * Makes something once for each entity class. type-graphql keeps its metadata by class for the life of the
 * process, so every schema that holds a class must share the types derived from it.
 */
export function perEntity<T>(make: (entity: Entity) => T): (entity: Entity) => T {
  const made = new WeakMap<object, T>();
  return (entity) => {
    if (!made.has(entity.entityClass)) made.set(entity.entityClass, make(entity));
    return made.get(entity.entityClass)!;
  };
}
