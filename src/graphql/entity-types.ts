import { getMetadataStorage } from 'type-graphql';
import type { BoundReference, Collection, ListOptions, RevisionChoice } from '../library/records';
import { mistake } from '../model/describe-field';
import { isSortable, type CollectionField, type Entity, type Field, type Relation } from '../model/entity';
import { PAGE_ARGS } from './arguments';
import { connectionType } from './connection';
import {
  enumType,
  inputType,
  objectType,
  optional,
  required,
  resolved,
  type OutputField,
  type OutputFields,
  type Slot,
  type Slots,
  type TypeClass,
} from './define';
import { NodeInterface, RECORD_FIELDS, RecordInterface } from './history-types';
import { perEntity } from './per-entity';
import { ReferenceFilter, ReferenceType, RevisionChoiceEnum, type OwnedReference } from './reference-types';
import { StringFilter, valueTypesOf } from './value-types';
import { PAYLOAD_FIELDS, ReferenceInput } from './write-types';

/** The GraphQL types that are derived from one entity. */
export interface EntityTypes {
  readonly object: TypeClass;
  readonly connection: TypeClass;
  readonly payload: TypeClass;
  readonly input: TypeClass;
  readonly patch: TypeClass;
  readonly where: TypeClass;
  readonly listFilter: TypeClass;
  readonly order: TypeClass;
}

const DirectionEnum = enumType('Direction', 'A sort direction. Null sorts above every value.', {
  ASC: 'Lowest first.',
  DESC: 'Highest first.',
});

export const typesOf: (entity: Entity) => EntityTypes = perEntity((entity) => {
  const { name, entityClass, fields } = entity;
  const object = objectType(
    name,
    entity.description ?? `A version of a ${name} record.`,
    outputFields(entity),
    {
      target: entityClass,
      interfaces: [RecordInterface, NodeInterface],
    },
  );
  const where = inputType(
    `${name}Where`,
    `Conditions on ${name} records. All that are given must hold.`,
    whereFields(entity),
  );
  return {
    object,
    where,
    connection: connectionType(name, () => object),
    payload: objectType(`${name}Payload`, `The result of a write to one ${name}.`, {
      record: optional(
        () => object,
        'The record just after the write. Null after a deletion, and on a dry run.',
      ),
      ...PAYLOAD_FIELDS,
    }),
    input: inputType(`${name}Input`, `The whole state of a ${name} record.`, slotsOf(fields, inputSlot)),
    patch: inputType(
      `${name}Patch`,
      `The ${name} fields to set. An omitted one carries forward, and null clears.`,
      slotsOf(fields, (field) => ({ ...inputSlot(field), nullable: true })),
    ),
    listFilter: inputType(`${name}ListFilter`, `Conditions on related ${name} records.`, {
      some: optional(() => where, 'At least one matches.'),
      every: optional(() => where, 'All match, which holds when there are none.'),
      none: optional(() => where, 'None matches.'),
    }),
    order: inputType(`${name}Order`, `One step of an order of ${name} records. Set exactly one field.`, {
      key: optional(() => DirectionEnum, 'By key.'),
      ...slotsOf(fields.filter(isSortable), (field) => optional(() => DirectionEnum, `By ${field.name}.`)),
    }),
  };
});

export function listArgs(entity: Entity): Slots {
  return {
    where: optional(() => typesOf(entity).where, 'Which records to list.'),
    orderBy: optional(() => [typesOf(entity).order], 'The order; ties are broken by key.'),
  };
}

function slotsOf<Member extends { name: string }>(
  members: readonly Member[],
  slot: (member: Member) => Slot,
): Slots {
  return Object.fromEntries(members.map((member) => [member.name, slot(member)]));
}

/** A caller without a restricted field's role can neither read it nor give it. */
function mayBeAbsent({ nullable, roles }: Field): boolean {
  return nullable || roles !== undefined;
}

function describe(member: Field | CollectionField): string {
  const roles =
    member.kind !== 'collection' && member.roles ? ` Restricted to ${member.roles.join(' or ')}.` : '';
  const own = (member.description ?? `The ${member.name} of this ${member.owner.name}.`) + roles;
  if (member.kind !== 'relation') return own;
  const pins = member.effectiveAt ? `the version in force at ${member.effectiveAt.name}` : 'one version';
  const how = {
    follows: 'Follows the latest.',
    pinned: `Pins ${pins}.`,
    selective: `Follows the latest, or pins ${pins}.`,
  };
  return `${own} ${how[member.mode]}`;
}

function outputFields(entity: Entity): OutputFields {
  const fields: Record<string, OutputField> = { ...RECORD_FIELDS };
  for (const field of entity.fields) {
    if (field.kind === 'relation') Object.assign(fields, relationFields(field));
    else
      fields[field.name] = {
        type: valueTypesOf(field).value,
        description: describe(field),
        nullable: mayBeAbsent(field),
        // Reading it can throw, which compiled code catches only in a resolver.
        ...(field.roles && { args: {}, resolve: (owner: Record<string, unknown>) => owner[field.name] }),
      };
  }
  for (const collection of entity.collections) {
    fields[collection.name] = resolved(
      required(() => typesOf(collection.target).connection, describe(collection)),
      { ...listArgs(collection.target), ...PAGE_ARGS },
      (owner: Record<string, Collection<unknown>>, args: ListOptions<unknown>) =>
        owner[collection.name]!.list(args),
    );
  }
  const clash = getMetadataStorage().fields.find(
    (own) => own.target === entity.entityClass && Object.hasOwn(fields, own.schemaName),
  );
  if (clash)
    throw mistake(
      entity,
      clash.name,
      'Annals already exposes this name. Remove @Field, or rename the computed field.',
    );
  return fields;
}

function relationFields(relation: Relation): OutputFields {
  type Owner = Record<string, BoundReference | null>;
  const { name, target } = relation;
  return {
    [name]: resolved(
      optional(() => typesOf(target).object, describe(relation)),
      { revision: optional(() => RevisionChoiceEnum, 'Which version to show.') },
      (owner: Owner, { revision }: { revision?: RevisionChoice | null }) =>
        owner[name]?.resolve(revision ?? undefined),
    ),
    [`${name}Ref`]: resolved(
      optional(() => ReferenceType, `What ${name} stores.`),
      {},
      (owner: Owner & { id: string }): OwnedReference | null => {
        const reference = owner[name];
        if (!reference) return null;
        const { key, pinnedVersion } = reference;
        return { id: `Reference:${name}:${owner.id}`, key, pinnedVersion, reference };
      },
    ),
  };
}

function inputSlot(field: Field): Slot {
  if (field.kind === 'relation')
    return { type: () => ReferenceInput, description: describe(field), nullable: mayBeAbsent(field) };
  const defaulted = field.default !== undefined;
  const shown =
    typeof field.default === 'string' ||
    typeof field.default === 'number' ||
    typeof field.default === 'boolean';
  const note = shown
    ? ` By default ${JSON.stringify(field.default)}.`
    : defaulted
      ? ' It has a default.'
      : '';
  return {
    type: valueTypesOf(field).value,
    description: describe(field) + note,
    nullable: mayBeAbsent(field) || defaulted,
  };
}

function whereFields(entity: Entity): Slots {
  const where = (): TypeClass => typesOf(entity).where;
  const slots: Record<string, Slot> = {
    and: optional(() => [where()], 'All of these hold.'),
    or: optional(() => [where()], 'At least one of these holds.'),
    not: optional(where, 'This does not hold.'),
    key: optional(() => StringFilter, 'Conditions on the key.'),
  };
  for (const member of [...entity.fields, ...entity.collections]) {
    const { name } = member;
    if (member.kind === 'value') {
      const { filter } = valueTypesOf(member);
      slots[name] = optional(() => filter, `Conditions on ${name}.`);
    } else if (member.kind === 'collection') {
      slots[name] = optional(() => typesOf(member.target).listFilter, `Conditions on ${name}.`);
    } else {
      slots[name] = optional(
        () => typesOf(member.target).where,
        `Conditions on the record that ${name} shows.`,
      );
      slots[`${name}Ref`] = optional(() => ReferenceFilter, `Conditions on what ${name} stores.`);
    }
  }
  return slots;
}
