import {
  getOperationAST,
  GraphQLError,
  parse,
  validate,
  type DocumentNode,
  type ExecutionArgs,
  type GraphQLSchema,
} from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import type { Limits } from '../../model/limits';
import { checkDocument } from '../limits/check-document';
import { operationChecker } from '../limits/check-operation';
import { checkSource } from '../limits/check-source';
import { mistake } from './errors';

export type Prepare = (payload: SubscribePayload) => ExecutionArgs | GraphQLError[];

/** Parses and validates an operation within the limits, in the same steps as over HTTP. */
export function preparer(limits: Limits, schema: GraphQLSchema): Prepare {
  const checkOperation = operationChecker(limits, schema);
  return ({ query, operationName, variables }) => {
    checkSource(limits, query);
    const document = parseOrRefuse(query);
    checkDocument(limits, document);
    const errors = validate(schema, document);
    if (errors.length > 0) return errors.map((error) => mistake(error, 'GRAPHQL_VALIDATION_FAILED'));
    const operation = getOperationAST(document, operationName);
    if (!operation) {
      const message = "Set operationName to the name of one of the document's operations.";
      return [mistake(new GraphQLError(message), 'OPERATION_RESOLUTION_FAILURE')];
    }
    checkOperation(document, operation, variables);
    return { schema, document, operationName, variableValues: variables };
  };
}

function parseOrRefuse(query: string): DocumentNode {
  try {
    return parse(query);
  } catch (error) {
    throw error instanceof GraphQLError ? mistake(error, 'GRAPHQL_PARSE_FAILED') : error;
  }
}
