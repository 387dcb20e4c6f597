import type { ApolloServerOptions, BaseContext } from '@apollo/server';
import {
  execute,
  getVariableValues,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';
import { AnnalsError } from '../model/errors';
import { compiledTerms } from './compiled-terms';

export interface Execution {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  readonly variables: Record<string, unknown> | undefined;
  readonly context: unknown;
}

type Executor = (execution: Execution) => Promise<ExecutionResult> | ExecutionResult;

/** Compiling takes as long as dozens of runs, so an operation must first show that it is sent often. */
const RUNS_BEFORE_COMPILING = 20;

/** Executes with graphql-js, until an operation has earned being compiled by graphql-jit. */
export function executor(schema: GraphQLSchema, runsBeforeCompiling = RUNS_BEFORE_COMPILING): Executor {
  // The number of runs so far, or how it runs from now on.
  const states = new WeakMap<OperationDefinitionNode, number | Executor>();
  const interpret: Executor = ({ document, operation, variables, context }) =>
    execute({
      schema,
      document,
      operationName: operation.name?.value,
      variableValues: variables,
      contextValue: context,
    });

  return (execution) => {
    let state = states.get(execution.operation) ?? 0;
    if (typeof state === 'number') {
      state = state < runsBeforeCompiling ? state + 1 : compile(schema, execution, interpret);
      states.set(execution.operation, state);
    }
    return (typeof state === 'number' ? interpret : state)(execution);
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

/** Leaves to `interpret` every operation, and every run, in which graphql-jit could differ from graphql-js. */
function compile(schema: GraphQLSchema, { document, operation }: Execution, interpret: Executor): Executor {
  const terms = compiledTerms(schema, document, operation);
  if (!terms) return interpret;
  const compiled = compileQuery(schema, document, operation.name?.value);
  if (!isCompiledQuery(compiled)) return interpret;

  return async (execution) => {
    const variables = execution.variables ?? {};
    // graphql-jit words its refusals of variables differently, and lets a few through, so graphql-js judges.
    const { coerced } = getVariableValues(schema, operation.variableDefinitions ?? [], variables);
    if (!coerced || terms.needValues.some((name) => coerced[name] == null)) return interpret(execution);
    const result = await compiled.query(undefined, execution.context, variables);
    return isFaithful(result) ? result : interpret(execution);
  };
}

/**
 * graphql-jit reports errors that graphql-js drops, and in another order. Its errors can also lack the cause and
 * the extensions that formatting needs. A query changes nothing, so for all but one plain refusal it is run again.
 */
function isFaithful({ errors = [] }: ExecutionResult): boolean {
  return errors.length === 0 || (errors.length === 1 && errors[0]!.originalError instanceof AnnalsError);
}
