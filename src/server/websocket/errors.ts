import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { formatError } from '../format-error';

type Report = (error: unknown) => void;

/** A mistake in a request, with the code that Apollo Server gives it over HTTP. */
export function mistake({ message, nodes, source, positions }: GraphQLError, code: string): GraphQLError {
  return new GraphQLError(message, { nodes, source, positions, extensions: { code } });
}

/** Carries what was thrown through graphql-ws, which takes nothing but a `GraphQLError`. */
export function carrying(thrown: unknown): GraphQLError {
  return new GraphQLError('The operation failed.', { originalError: thrown as Error });
}

/** In a result, only an error in the variables has no path. */
export function blamingVariables(error: GraphQLError): GraphQLError {
  return error.path ? error : mistake(error, 'BAD_USER_INPUT');
}

/** Formats and masks an error, as over HTTP. */
export function toClientError(error: GraphQLError, report: Report): GraphQLFormattedError {
  const cause = error.path ? error : (error.originalError ?? error);
  const shown = (cause instanceof GraphQLError ? cause : error).toJSON();
  const extensions = { code: 'INTERNAL_SERVER_ERROR', ...shown.extensions };
  return formatError({ ...shown, extensions }, cause, report);
}
