import type { RelationDeclaration, StoredDeclaration, StoredOptions } from './declarations';
import type { Entity, Relation, ValueField } from './entity';
import { SetupError } from './errors';
import { snakeCase, upperFirst } from './naming';
import { suggest } from './suggest';
import { isValueType, parseValue, VALUE_TYPES } from './value-types';

const GRAPHQL_NAME = /^(?!true$|false$|null$)[A-Za-z]\w*$/;

/** PostgreSQL's and TypeORM's names for the types, which are what people try first. */
const SYNONYMS = new Map(
  Object.entries({
    text: ['string', 'varchar', 'char'],
    int: ['integer', 'smallint', 'int4'],
    float: ['number', 'double', 'double precision', 'real'],
    decimal: ['numeric', 'money'],
    instant: ['timestamp', 'timestamptz', 'datetime'],
    json: ['jsonb'],
  }).flatMap(([type, synonyms]) => synonyms.map((synonym) => [synonym, type] as const)),
);

export function mistake(owner: { readonly name: string }, member: string, problem: string): SetupError {
  return new SetupError(`${owner.name}.${member}: ${problem}`);
}

export function describeValue(owner: Entity, { name, type, options }: StoredDeclaration): ValueField {
  if (!isValueType(type)) {
    const given = String(type);
    const advice = suggest(SYNONYMS.get(given) ?? given, Object.keys(VALUE_TYPES));
    throw mistake(owner, name, `the type "${given}" is not supported. ${advice}`);
  }
  const field: ValueField = {
    ...describeCommon(owner, name, options),
    kind: 'value',
    type,
    default: options.default,
    precision: options.precision,
    scale: options.scale,
    values: options.values && Object.values(options.values),
    enumName: type === 'enum' ? (options.enumName ?? owner.name + upperFirst(name)) : undefined,
  };
  const problem = enumProblem(field) ?? decimalProblem(field) ?? defaultProblem(field);
  if (problem) throw mistake(owner, name, problem);
  return field;
}

export function describeRelation(
  owner: Entity,
  { name, mode, options }: RelationDeclaration,
  target: Entity,
  values: readonly ValueField[],
): Relation {
  const dates = values.filter((field) => field.type === 'date' || field.type === 'instant');
  const effectiveAt = dates.find((field) => field.name === options.effectiveAt);
  if (options.effectiveAt !== undefined) {
    if (mode === 'follows') throw mistake(owner, name, 'only a pin has an effective date. Use @Pinned.');
    if (!effectiveAt) {
      const advice = suggest(
        options.effectiveAt,
        dates.map((field) => field.name),
      );
      throw mistake(owner, name, `effectiveAt must name a date or instant field of ${owner.name}. ${advice}`);
    }
    if (effectiveAt.roles && !options.roles?.every((role) => effectiveAt.roles?.includes(role))) {
      throw mistake(
        owner,
        name,
        `its pin would give away ${effectiveAt.name}. Restrict it to the same roles.`,
      );
    }
    if (!target.validTime) {
      const remedy = `Give ${target.name} { validTime: true }, or remove effectiveAt.`;
      throw mistake(owner, name, `effectiveAt needs a target with valid time. ${remedy}`);
    }
  }
  const mayDangle = options.mayDangle ?? false;
  return { ...describeCommon(owner, name, options), kind: 'relation', mode, target, mayDangle, effectiveAt };
}

function describeCommon(
  owner: Entity,
  name: string,
  { column = snakeCase(name), description, nullable = false, roles }: StoredOptions,
): Pick<ValueField, 'owner' | 'name' | 'column' | 'description' | 'nullable' | 'roles'> {
  if (roles !== undefined && !(Array.isArray(roles) && roles.length > 0)) {
    throw mistake(owner, name, "roles must list at least one role, as in { roles: ['admin'] }.");
  }
  return { owner, name, column, description, nullable, roles };
}

function enumProblem({ type, values, enumName = '' }: ValueField): string | undefined {
  if (type !== 'enum') return values && "only an enum has values. Declare it as @Stored('enum', { values }).";
  if (!values?.length) return "an enum needs its values. Add { values: ['ONE', 'TWO'] }.";
  const bad = [enumName, ...values].find((value) => !GRAPHQL_NAME.test(value));
  if (bad === undefined) return undefined;
  return `"${bad}" is not a GraphQL name. Use letters, digits and "_", starting with a letter.`;
}

function decimalProblem({ type, precision, scale }: ValueField): string | undefined {
  if (precision === undefined && scale === undefined) return undefined;
  if (type !== 'decimal')
    return "only a decimal has a precision and a scale. Declare it as @Stored('decimal').";
  const digits = precision ?? 1000;
  const sound =
    scale !== undefined && [scale, digits].every(Number.isInteger) && scale >= 0 && scale <= digits;
  return sound
    ? undefined
    : 'give a whole scale from 0 up to the precision, as in { precision: 12, scale: 2 }.';
}

function defaultProblem(field: ValueField): string | undefined {
  if (field.default === undefined || typeof field.default === 'function') return undefined;
  if (field.default === null && field.nullable) return undefined;
  try {
    parseValue(field.type, field.default, field);
    return undefined;
  } catch (error) {
    return `its default does not fit the type. ${(error as Error).message}`;
  }
}
