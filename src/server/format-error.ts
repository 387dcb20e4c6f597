import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, isValueNode, Kind, type GraphQLFormattedError } from 'graphql';
import { AnnalsError } from '../model/errors';
import { isUnavailable } from '../store/database-errors';

/** Lets through the errors that were written for clients, and hides the rest, which may quote SQL. */
export function formatError(
  formatted: GraphQLFormattedError,
  error: unknown,
  report: (error: unknown) => void,
): GraphQLFormattedError {
  const cause = unwrapResolverError(error);
  if (isUnavailable(cause)) report(cause);
  if (cause instanceof AnnalsError)
    return { ...formatted, message: cause.message, extensions: cause.extensions };
  if (cause instanceof GraphQLError) {
    // A bad value has one code, whether it came as a literal or in a variable.
    const badLiteral = formatted.extensions?.code === 'GRAPHQL_VALIDATION_FAILED' && isBadLiteral(cause);
    return badLiteral ? { ...formatted, extensions: { code: 'BAD_USER_INPUT' } } : formatted;
  }
  report(cause);
  return {
    ...formatted,
    message: 'Internal server error. The server log has the cause.',
    extensions: { code: 'INTERNAL_SERVER_ERROR' },
  };
}

function isBadLiteral({ nodes = [] }: GraphQLError): boolean {
  return nodes.length === 1 && nodes.every((node) => isValueNode(node) && node.kind !== Kind.VARIABLE);
}
