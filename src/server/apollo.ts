import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
} from '@apollo/server/plugin/disabled';
import type { GraphQLSchema } from 'graphql';
import type { AnnalsContext } from '../library/annals';
import type { Limits } from '../model/limits';
import { formatError } from './format-error';
import { limitsPlugin } from './limits/plugin';

export async function startApollo(
  schema: GraphQLSchema,
  limits: Limits,
  report: (error: unknown) => void,
): Promise<ApolloServer<AnnalsContext>> {
  const apollo = new ApolloServer<AnnalsContext>({
    schema,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: (formatted, error) => formatError(formatted, error, report),
    // The cache-control plugin wraps every field's resolver, and nothing here is for shared caches.
    plugins: [
      limitsPlugin(limits, schema),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}
