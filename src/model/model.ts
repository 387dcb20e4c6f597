import { checkNames } from './check-names';
import { describeEntities } from './describe-entities';
import type { Entity, Field, Relation } from './entity';
import { badInput, SetupError } from './errors';
import { suggest } from './suggest';
import type { EntityClass } from './versioned-record';

/** A set of entities, checked as a whole. */
export class Model {
  readonly entities: readonly Entity[];
  private readonly byName: ReadonlyMap<string, Entity>;

  constructor(classes: readonly EntityClass[]) {
    if (!Array.isArray(classes) || classes.length === 0) {
      throw new SetupError('A model needs at least one entity. Pass the classes as { entities: [...] }.');
    }
    this.entities = describeEntities(classes);
    checkNames(this.entities);
    this.byName = new Map(this.entities.map((entity) => [entity.name, entity]));
  }

  entity(classOrName: EntityClass | string): Entity {
    const name = typeof classOrName === 'string' ? classOrName : classOrName.name;
    const entity = this.byName.get(name);
    if (entity) return entity;
    throw badInput(`There is no entity "${name.slice(0, 100)}". ${suggest(name, this.byName.keys())}`);
  }

  relationsTo(target: Entity): Relation[] {
    return this.entities.flatMap(({ relations }) => relations.filter((each) => each.target === target));
  }
}

export function fieldNamed(entity: Entity, name: string): Field {
  const field = entity.fields.find((each) => each.name === name);
  if (field) return field;
  const advice = suggest(
    name,
    entity.fields.map((each) => each.name),
  );
  throw badInput(`${entity.name} has no field "${name.slice(0, 100)}". ${advice}`);
}
