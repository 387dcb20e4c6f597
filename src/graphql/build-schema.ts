import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync } from 'type-graphql';
import { Model } from '../model/model';
import type { EntityClass } from '../model/versioned-record';
import { adminMutations, adminQueries } from './admin-fields';
import { fieldResolverClasses, rootResolver, type TypeClass } from './define';
import { entityQueries } from './entity-queries';
import { historyQueries } from './history-queries';
import { mutationsOf } from './mutations';

export interface SchemaOptions {
  readonly entities: readonly EntityClass[];
  /** Your own type-graphql resolver classes. */
  readonly resolvers?: readonly TypeClass[];
}

/** The type-graphql resolver classes of a model's whole API. */
export function annalsResolvers(entities: readonly EntityClass[]): [TypeClass, ...TypeClass[]] {
  const model = new Model(entities);
  const queries = model.entities.reduce((all, entity) => ({ ...all, ...entityQueries(entity) }), {
    ...historyQueries,
    ...adminQueries,
  });
  return [
    rootResolver('AnnalsResolver', { queries, mutations: { ...mutationsOf(model), ...adminMutations } }),
    ...fieldResolverClasses(),
  ];
}

/** A model's GraphQL schema. Its resolvers need the context that `annals.context()` gives. */
export function buildAnnalsSchema({ entities, resolvers = [] }: SchemaOptions): GraphQLSchema {
  const schema = buildSchemaSync({ resolvers: [...annalsResolvers(entities), ...resolvers], validate: true });
  // type-graphql has no option that describes a root type.
  schema.getQueryType()!.description =
    'Reads. Each sees one state, at the newest commit unless asOf names another.';
  schema.getMutationType()!.description = 'Writes. Each is one commit, and none overwrites anything.';
  return schema;
}
