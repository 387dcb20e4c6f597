import { VersionedEntity, VersionedRecord } from '../../src/index';

/** An entity class, from the decorators of its members. */
export function defineEntity(name: string, members: Record<string, any>, options?: object): any {
  const entityClass = Object.defineProperty(class extends VersionedRecord {}, 'name', { value: name });
  for (const [member, decorate] of Object.entries(members)) decorate(entityClass.prototype, member);
  VersionedEntity(options)(entityClass);
  return entityClass;
}
