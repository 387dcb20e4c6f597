import type { ApolloServerOptions, BaseContext } from '@apollo/server';
import {
  BREAK,
  execute,
  getVariableValues,
  Kind,
  OperationTypeNode,
  visit,
  type DocumentNode,
  type ExecutionResult,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { compileQuery, isCompiledQuery, type CompiledQuery } from 'graphql-jit';
import { fragmentsOf } from './limits/check-document';

export interface Execution {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  readonly variables: Record<string, unknown> | undefined;
  readonly context: unknown;
}

/** Compiling takes as long as dozens of runs, so an operation must first show that it is sent often. */
const RUNS_BEFORE_COMPILING = 20;
/** Fragments are written out, so the code can be far longer than the document. */
const MAX_COMPILED_FIELDS = 500;

/** Executes with graphql-js, until an operation has earned being compiled by graphql-jit. */
export function executor(
  schema: GraphQLSchema,
  runsBeforeCompiling = RUNS_BEFORE_COMPILING,
): (execution: Execution) => Promise<ExecutionResult> | ExecutionResult {
  // The number of runs so far, the compiled form, or null where there will be none.
  const states = new WeakMap<OperationDefinitionNode, number | CompiledQuery | null>();

  return ({ document, operation, variables, context }) => {
    let state = states.has(operation) ? states.get(operation) : 0;
    if (typeof state === 'number') {
      state = state < runsBeforeCompiling ? state + 1 : compile(schema, document, operation);
      states.set(operation, state);
    }
    // graphql-jit words its refusals of variables differently, and lets a few through, so graphql-js judges.
    if (
      state &&
      typeof state === 'object' &&
      !getVariableValues(schema, operation.variableDefinitions ?? [], variables ?? {}).errors
    ) {
      return state.query(undefined, context, variables ?? {});
    }
    return execute({
      schema,
      document,
      operationName: operation.name?.value,
      variableValues: variables,
      contextValue: context,
    });
  };
}

/** A gateway is the one way that Apollo Server takes an executor. It still parses, validates and formats. */
export function compilingGateway(
  schema: GraphQLSchema,
): NonNullable<ApolloServerOptions<BaseContext>['gateway']> {
  const run = executor(schema);
  return {
    onSchemaLoadOrUpdate(listener) {
      listener({ apiSchema: schema, coreSupergraphSdl: '' });
      return () => undefined;
    },
    load: () =>
      Promise.resolve({
        executor: async ({ document, operation, request, context }) =>
          run({ document, operation, variables: request.variables, context }),
      }),
    stop: () => Promise.resolve(),
  };
}

function compile(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): CompiledQuery | null {
  if (
    operation.operation === OperationTypeNode.SUBSCRIPTION ||
    countFields(document, operation) > MAX_COMPILED_FIELDS
  )
    return null;
  const compiled = compileQuery(schema, document, operation.name?.value);
  return isCompiledQuery(compiled) ? compiled : null;
}

function countFields(document: DocumentNode, node: OperationDefinitionNode | FragmentDefinitionNode): number {
  let count = 0;
  visit(node, {
    [Kind.FIELD]: () => (++count > MAX_COMPILED_FIELDS ? BREAK : undefined),
    [Kind.FRAGMENT_SPREAD]({ name }) {
      count += countFields(document, fragmentsOf(document).get(name.value)!);
      return count > MAX_COMPILED_FIELDS ? BREAK : undefined;
    },
  });
  return count;
}
