import type { ApolloServerPlugin, GraphQLRequestListener } from '@apollo/server';
import { GraphQLError, type GraphQLSchema } from 'graphql';
import type { AnnalsContext } from '../../library/annals';
import { AnnalsError } from '../../model/errors';
import type { Limits } from '../../model/limits';
import { checkDocument } from './check-document';
import { operationChecker } from './check-operation';
import { checkSource } from './check-source';

/** Apollo Server neither parses nor validates a document that it has kept, so those checks run once. */
export function limitsPlugin(limits: Limits, schema: GraphQLSchema): ApolloServerPlugin<AnnalsContext> {
  const checkOperation = operationChecker(limits, schema);
  const listener: GraphQLRequestListener<AnnalsContext> = {
    parsingDidStart: ({ source }) => refusing(checkSource, limits, source),
    validationDidStart: ({ document }) => refusing(checkDocument, limits, document),
    didResolveOperation: ({ document, operation, request }) =>
      operation ? refusing(checkOperation, document, operation, request.variables) : Promise.resolve(),
  };
  return {
    requestDidStart: () => Promise.resolve(listener),
    // An error from the first two hooks would be masked as internal. Thrown again from here, it is sent.
    unexpectedErrorProcessingRequest: ({ error }) =>
      error instanceof Refusal ? Promise.reject(error) : Promise.resolve(),
  };
}

class Refusal extends GraphQLError {
  constructor({ message, extensions }: AnnalsError) {
    super(message, { extensions: { ...extensions, http: { status: 400 } } });
  }
}

function refusing<Args extends unknown[]>(check: (...args: Args) => void, ...args: Args): Promise<void> {
  try {
    check(...args);
    return Promise.resolve();
  } catch (error) {
    if (!(error instanceof AnnalsError)) throw error;
    return Promise.reject(new Refusal(error));
  }
}
