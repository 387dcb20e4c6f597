import 'reflect-metadata';
import { isObjectType, type GraphQLSchema } from 'graphql';
import {
  Arg,
  createParameterDecorator,
  Extensions,
  Field,
  FieldResolver,
  InputType,
  InterfaceType,
  Mutation,
  ObjectType,
  Query,
  registerEnumType,
  Resolver,
  Subscription,
  type ClassType,
  type FieldOptions,
  type ResolverData,
} from 'type-graphql';
import type { AnnalsContext } from '../library/annals';
import type { Session } from '../library/session';
import { badInput, SetupError } from '../model/errors';

// Most of the API is derived from the model, so type-graphql's decorators are called here from plain
// descriptions instead of being written on classes.

export type TypeClass = ClassType;
export type TypeThunk = NonNullable<Parameters<typeof Arg>[1]>;

/** An input field, an argument, or an output field that is read straight from its object. */
export interface Slot {
  readonly type: TypeThunk;
  readonly description: string;
  readonly nullable: boolean;
}

export type Slots = Readonly<Record<string, Slot>>;

export type Resolve<Root, Args> = (root: Root, args: Args, session: Session) => unknown;

export interface OutputField extends Slot {
  readonly args?: Slots;
  readonly resolve?: Resolve<never, never>;
  /**
   * What it counts towards the cost limit: a number in place of 1, or a function that gives the whole from
   * its arguments and the cost of its selection. This is type-graphql's `complexity`.
   */
  readonly cost?: FieldOptions['complexity'];
}

export type OutputFields = Readonly<Record<string, OutputField>>;

export function required(type: TypeThunk, description: string): Slot {
  return { type, description, nullable: false };
}

export function optional(type: TypeThunk, description: string): Slot {
  return { type, description, nullable: true };
}

export function resolved<Root, Args>(slot: Slot, args: Slots, resolve: Resolve<Root, Args>): OutputField {
  return { ...slot, args, resolve };
}

type DirectResolver = (root: unknown, args: unknown, context: Partial<AnnalsContext>) => unknown;

const DIRECT = 'annalsResolver';

/**
 * Takes type-graphql's wrapper off the derived resolvers. It makes class instances of every argument and runs
 * middleware, and in a schema that is all ours, neither has any use.
 */
export function unwrapResolvers(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      field.resolve = (field.extensions[DIRECT] as DirectResolver | undefined) ?? field.resolve;
    }
  }
}

const fieldResolvers: TypeClass[] = [];

/** The resolver classes of every object type so far. A schema uses those of the types that it reaches. */
export function fieldResolverClasses(): TypeClass[] {
  return [...fieldResolvers];
}

export function objectType(
  name: string,
  description: string,
  fields: OutputFields,
  { target = newClass(name), interfaces }: { target?: TypeClass; interfaces?: TypeClass[] } = {},
): TypeClass {
  ObjectType(name, { description, implements: interfaces })(target);
  declareFields(target, fields);
  const resolver = newClass(`${name}Resolver`);
  for (const [fieldName, field] of Object.entries(fields)) {
    if (field.resolve) declareMethod(resolver, fieldName, field, FieldResolver({ complexity: field.cost }));
  }
  Resolver(() => target)(resolver);
  fieldResolvers.push(resolver);
  return target;
}

export function interfaceType(name: string, description: string, fields: Slots): TypeClass {
  const target = newClass(name);
  // Left on, this would put the entities of every model in the process into each schema.
  InterfaceType(name, { description, autoRegisterImplementations: false })(target);
  declareFields(target, fields);
  return target;
}

export function inputType(name: string, description: string, fields: Slots): TypeClass {
  const target = newClass(name);
  InputType(name, { description })(target);
  declareFields(target, fields);
  return target;
}

/** An enum whose values are their own names. Each maps to its description, if it has one. */
export function enumType(
  name: string,
  description: string,
  values: Record<string, string | undefined>,
): object {
  const members = Object.fromEntries(Object.keys(values).map((value) => [value, value]));
  const valuesConfig = Object.fromEntries(
    Object.entries(values).map(([value, text]) => [value, { description: text }]),
  );
  registerEnumType(members, { name, description, valuesConfig });
  return members;
}

export function rootResolver(
  name: string,
  root: { queries?: OutputFields; mutations?: OutputFields },
): TypeClass {
  const resolver = newClass(name);
  for (const [decorator, fields] of [
    [Query, root.queries],
    [Mutation, root.mutations],
  ] as const) {
    for (const [fieldName, field] of Object.entries(fields ?? {})) {
      const { type, description, nullable, cost } = field;
      declareMethod(resolver, fieldName, field, decorator(type, { description, nullable, complexity: cost }));
    }
  }
  Resolver()(resolver);
  return resolver;
}

/** Here each field's `resolve` gives an async iterable of its events. */
export function subscriptionResolver(name: string, fields: OutputFields): TypeClass {
  const resolver = newClass(name);
  for (const [fieldName, field] of Object.entries(fields)) {
    const { type, description, nullable, cost } = field;
    const decorator = Subscription(type, {
      description,
      nullable,
      complexity: cost,
      subscribe: ({ args, context }) =>
        field.resolve!(
          undefined as never,
          args as never,
          sessionOf(context as object),
        ) as AsyncIterable<unknown>,
    });
    declareMethod(resolver, fieldName, { ...field, resolve: eventOf }, decorator);
  }
  Resolver()(resolver);
  return resolver;
}

/** A subscription that is sent as a plain request is executed once, with no event. */
function eventOf(event: unknown): unknown {
  if (event == null) throw badInput('A subscription needs a WebSocket. Send it with a graphql-ws client.');
  return event;
}

function sessionOf({ annals }: Partial<AnnalsContext>): Session {
  if (!annals) throw new SetupError('The context lacks a session. Build it with annals.context().');
  return annals;
}

function newClass(name: string): TypeClass {
  // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- type-graphql keys its metadata by class
  return Object.defineProperty(class {}, 'name', { value: name });
}

function declareFields(target: TypeClass, fields: OutputFields): void {
  for (const [name, { type, description, nullable, cost }] of Object.entries(fields)) {
    Field(type, { description, nullable, complexity: cost, simple: true })(target.prototype, name);
  }
}

function declareMethod(
  resolver: TypeClass,
  name: string,
  field: OutputField,
  decorator: MethodDecorator,
): void {
  const prototype = resolver.prototype;
  const direct: DirectResolver = (root, args, context) =>
    field.resolve!(root as never, args as never, sessionOf(context));
  const descriptor = {
    value: ({ root, args, context }: ResolverData<Partial<AnnalsContext>>): unknown =>
      direct(root, args, context),
  };
  Object.defineProperty(prototype, name, descriptor);
  Extensions({ [DIRECT]: direct })(prototype, name, descriptor);
  createParameterDecorator((data) => data)(prototype, name, 0);
  Object.entries(field.args ?? {}).forEach(([argument, { type, description, nullable }], index) => {
    Arg(argument, type, { description, nullable, validate: false })(prototype, name, index + 1);
  });
  decorator(prototype, name, descriptor);
}
