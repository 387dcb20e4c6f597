import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync, type PubSub } from 'type-graphql';
import { SetupError } from '../model/errors';
import { Model } from '../model/model';
import type { EntityClass } from '../model/versioned-record';
import { adminMutations, adminQueries } from './admin-fields';
import {
  fieldResolverClasses,
  rootResolver,
  subscriptionResolver,
  unwrapResolvers,
  type TypeClass,
} from './define';
import { entityQueries } from './entity-queries';
import { historyQueries } from './history-queries';
import { mutationsOf } from './mutations';
import { proposalMutations, proposalQueries } from './proposal-fields';
import { reportQueries } from './report-fields';
import { subscriptions } from './subscriptions';

export interface SchemaOptions {
  readonly entities: readonly EntityClass[];
  /** Your own type-graphql resolver classes. */
  readonly resolvers?: readonly TypeClass[];
}

function refuseTopics(): never {
  throw new SetupError('There are no topics here. Give your subscription a subscribe function.');
}

/** type-graphql insists on one wherever there are subscriptions, though these read the log instead. */
const NO_TOPICS: PubSub = { publish: refuseTopics, subscribe: refuseTopics };

/** The type-graphql resolver classes of a model's queries and mutations. */
export function annalsResolvers(entities: readonly EntityClass[]): [TypeClass, ...TypeClass[]] {
  const model = new Model(entities);
  const queries = model.entities.reduce(
    (all, entity) => ({ ...all, ...entityQueries(entity), ...reportQueries(entity) }),
    {
      ...historyQueries,
      ...proposalQueries,
      ...adminQueries,
    },
  );
  return [
    rootResolver('AnnalsResolver', {
      queries,
      mutations: { ...mutationsOf(model), ...proposalMutations(model), ...adminMutations },
    }),
    ...fieldResolverClasses(),
  ];
}

/** A model's GraphQL schema. Its resolvers need the context that `annals.context()` gives. */
export function buildAnnalsSchema({ entities, resolvers = [] }: SchemaOptions): GraphQLSchema {
  const schema = buildSchemaSync({
    resolvers: [
      ...annalsResolvers(entities),
      subscriptionResolver('AnnalsSubscriptions', subscriptions),
      ...resolvers,
    ],
    pubSub: NO_TOPICS,
    validate: true,
  });
  unwrapResolvers(schema);
  // type-graphql has no option that describes a root type.
  schema.getQueryType()!.description =
    'Reads. Each sees one state, at the newest commit unless asOf names another.';
  schema.getMutationType()!.description = 'Writes. Each is one commit, and none overwrites anything.';
  schema.getSubscriptionType()!.description = 'Feeds, over graphql-ws. Each replays the log, then goes live.';
  return schema;
}
