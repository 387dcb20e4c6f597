import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
} from '@apollo/server/plugin/disabled';
import type { GraphQLSchema } from 'graphql';
import type { AnnalsContext } from '../library/annals';
import type { Limits } from '../model/limits';
import { compilingPlugin } from './compiled-execution';
import { formatError } from './format-error';
import { limitsPlugin } from './limits/plugin';
import { reportFailure, type Logger } from './logger';
import { persistedQueries } from './persisted-queries';

export async function startApollo(
  schema: GraphQLSchema,
  limits: Limits,
  logger: Logger,
): Promise<ApolloServer<AnnalsContext>> {
  const report = reportFailure.bind(null, logger);
  // Apollo Server's own lines can quote a request, and each failure also reaches `formatError`.
  const quiet = (): void => undefined;
  const apollo = new ApolloServer<AnnalsContext>({
    schema,
    logger: { debug: quiet, info: quiet, warn: quiet, error: quiet },
    introspection: true,
    persistedQueries: persistedQueries(),
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: (formatted, error) => formatError(formatted, error, report),
    // The cache-control plugin wraps every field's resolver, and nothing here is for shared caches.
    plugins: [
      limitsPlugin(limits, schema),
      compilingPlugin(schema, report),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}
