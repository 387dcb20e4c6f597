import {
  declarationsOf,
  entityOptionsOf,
  type CollectionDeclaration,
  type EntityOptions,
} from './declarations';
import { describeRelation, describeValue, mistake } from './describe-field';
import { isSortable, type CollectionField, type Entity, type Field, type Relation } from './entity';
import { SetupError } from './errors';
import { lowerFirst, pluralOf, snakeCase } from './naming';
import { suggest } from './suggest';
import { strayTypeOrmProperties } from './typeorm-mapping';
import { VersionedRecord, type EntityClass } from './versioned-record';

type Unfinished = { -readonly [K in keyof Entity]: Entity[K] };
type FindTarget = (owner: Entity, member: string, target: () => EntityClass) => Entity;

/** Describes classes that may refer to each other: first the entities, then fields, then collections. */
export function describeEntities(classes: readonly EntityClass[]): Entity[] {
  const entities = [...new Set(classes)].map(outline);
  const findTarget: FindTarget = (owner, member, target) => {
    const found: unknown = typeof target === 'function' && !target.prototype ? target() : undefined;
    const entity = entities.find(({ entityClass }) => entityClass === found);
    if (entity) return entity;
    const problem =
      typeof found === 'function'
        ? `its target ${found.name} is not in the model. Give it @VersionedEntity() and add it to the entities.`
        : 'its target is unknown. Pass a function that returns the class, as in () => Target.';
    throw mistake(owner, member, problem);
  };
  for (const entity of entities) addFields(entity, findTarget);
  for (const entity of entities) {
    entity.collections = declarationsOf(entity.entityClass)
      .filter((declaration) => declaration.kind === 'collection')
      .map((declaration) => describeCollection(entity, declaration, findTarget));
  }
  return entities;
}

function optionsOf(entityClass: EntityClass): EntityOptions {
  if (typeof entityClass !== 'function') {
    throw new SetupError(
      `The entities hold ${String(entityClass)}, which is not a class. Check the imports.`,
    );
  }
  const options = entityOptionsOf(entityClass);
  if (!options) throw new SetupError(`${entityClass.name}: add @VersionedEntity() to the class.`);
  if (!(entityClass.prototype instanceof VersionedRecord)) {
    throw new SetupError(`${entityClass.name}: the class must extend VersionedRecord.`);
  }
  return options;
}

function outline(entityClass: EntityClass): Unfinished {
  const options = optionsOf(entityClass);
  const [stray] = strayTypeOrmProperties(entityClass);
  if (stray !== undefined) {
    const remedy = 'Use @Stored, @Follows, @Pinned or @Selective instead.';
    throw mistake(entityClass, stray, `TypeORM's own decorators keep no history. ${remedy}`);
  }
  const singular = lowerFirst(entityClass.name);
  return {
    name: entityClass.name,
    entityClass,
    description: options.description,
    singular,
    plural: options.plural ?? pluralOf(singular),
    table: options.table ?? snakeCase(entityClass.name),
    validTime: options.validTime ?? false,
    rule: options.rule,
    requiresApproval: options.requiresApproval ?? false,
    auditReads: options.auditReads ?? false,
    fields: [],
    relations: [],
    collections: [],
    uniques: [],
    indexes: [],
    retired: options.retired ?? [],
  };
}

function addFields(entity: Unfinished, findTarget: FindTarget): void {
  const declarations = declarationsOf(entity.entityClass).filter((each) => each.kind !== 'collection');
  if (declarations.length === 0) {
    throw new SetupError(`${entity.name}: it has no fields. Add one, as in @Stored('text') name!: string.`);
  }
  const values = new Map(
    declarations.filter((each) => each.kind === 'value').map((each) => [each, describeValue(entity, each)]),
  );
  entity.fields = declarations.map((each) =>
    each.kind === 'value'
      ? values.get(each)!
      : describeRelation(entity, each, findTarget(entity, each.name, each.target), [...values.values()]),
  );
  entity.relations = entity.fields.filter((field) => field.kind === 'relation');
  checkRetired(entity);

  const { unique = [], indexes = [] } = optionsOf(entity.entityClass);
  const uniqueAlone = declarations.filter((each) => each.options.unique);
  const indexedAlone = declarations.filter((each) => each.kind === 'relation' || each.options.index);
  entity.uniques = fieldSets(entity, [...uniqueAlone.map(({ name }) => [name]), ...unique]);
  for (const [first, ...others] of entity.uniques) {
    const other = others.find(({ roles }) => String(roles?.toSorted()) !== String(first!.roles?.toSorted()));
    if (other)
      throw mistake(
        entity,
        other.name,
        `it is unique with ${first!.name}, so a clash would give one away. Give both the same roles.`,
      );
  }
  entity.indexes = fieldSets(entity, [...indexedAlone.map(({ name }) => [name]), ...indexes]);
}

function checkRetired(entity: Entity): void {
  const retired: unknown = entity.retired;
  if (!Array.isArray(retired) || !retired.every((name) => typeof name === 'string')) {
    throw new SetupError(`${entity.name}: retired takes a list of stored names, as in ['old_name'].`);
  }
  const reused = entity.fields.find(({ column }) => retired.includes(column));
  if (reused) {
    const remedy = 'Remove the field, or give it another column.';
    throw mistake(entity, reused.name, `its column "${reused.column}" is retired. ${remedy}`);
  }
}

function fieldSets(entity: Entity, sets: readonly (readonly string[])[]): Field[][] {
  if (!sets.every((names) => Array.isArray(names) && names.length > 0)) {
    throw new SetupError(`${entity.name}: unique and indexes take lists of field names, as in [['a', 'b']].`);
  }
  const distinct = new Map(sets.map((names) => [names.join(), names]));
  return [...distinct.values()].map((names) =>
    names.map((name, position) => {
      if (names.indexOf(name) !== position) {
        throw mistake(entity, name, 'one set in unique or indexes names it twice. Remove the repeat.');
      }
      const field = entity.fields.find((each) => each.name === name);
      if (!field) {
        const advice = suggest(
          name,
          entity.fields.map((each) => each.name),
        );
        throw mistake(entity, name, `unique or indexes names it, but there is no such field. ${advice}`);
      }
      if (field.kind === 'relation' || isSortable(field)) return field;
      throw mistake(
        entity,
        name,
        'JSON and lists cannot be unique or indexed. Move the value to its own field.',
      );
    }),
  );
}

function describeCollection(
  owner: Entity,
  { name, options, ...declared }: CollectionDeclaration,
  findTarget: FindTarget,
): CollectionField {
  const referrer = findTarget(owner, name, declared.referrer);
  const find = (wanted: string, what: string, fits: (relation: Relation) => boolean): Relation => {
    const candidates = referrer.relations.filter(fits);
    const relation = candidates.find((each) => each.name === wanted);
    if (relation) return relation;
    const advice = suggest(
      wanted,
      candidates.map((each) => each.name),
    );
    throw mistake(owner, name, `${referrer.name}.${wanted} is not ${what}. ${advice}`);
  };
  const back = find(declared.back, `a relation to ${owner.name}`, ({ target }) => target === owner);
  const onward =
    declared.onward === undefined
      ? undefined
      : find(
          declared.onward,
          'a second relation that follows',
          (each) => each !== back && each.mode === 'follows',
        );
  const target = onward?.target ?? referrer;
  return { kind: 'collection', owner, name, description: options.description, target, back, onward };
}
