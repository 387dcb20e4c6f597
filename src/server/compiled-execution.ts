import type { ApolloServerPlugin, BaseContext, GraphQLRequestListener } from '@apollo/server';
import {
  getVariableValues,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';
import { AnnalsError } from '../model/errors';
import { compiledTerms } from './compiled-terms';
import { formatError } from './format-error';

export interface Execution {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  readonly variables: Record<string, unknown> | undefined;
  readonly context: unknown;
}

/** Gives null to leave the run to graphql-js. */
type Executor = (execution: Execution) => Promise<ExecutionResult | null> | null;

const DECLINE: Executor = () => null;

/** Compiling takes as long as dozens of runs, so an operation must first show that it is sent often. */
const RUNS_BEFORE_COMPILING = 20;

/** Runs the operations that have earned being compiled by graphql-jit. */
export function executor(schema: GraphQLSchema, runsBeforeCompiling = RUNS_BEFORE_COMPILING): Executor {
  // The number of runs so far, or how it runs from now on.
  const states = new WeakMap<OperationDefinitionNode, number | Executor>();
  return (execution) => {
    let state = states.get(execution.operation) ?? 0;
    if (typeof state === 'number') {
      state = state < runsBeforeCompiling ? state + 1 : compile(schema, execution);
      states.set(execution.operation, state);
    }
    return typeof state === 'number' ? null : state(execution);
  };
}

/**
 * Answers in Apollo Server's place, once it has parsed and validated. A gateway could too, but the context that
 * Apollo Server makes for one keeps each request in memory until the next full garbage collection.
 */
export function compilingPlugin(schema: GraphQLSchema, report: (error: unknown) => void): ApolloServerPlugin {
  const run = executor(schema);
  const listener: GraphQLRequestListener<BaseContext> = {
    async responseForOperation({ document, operation, request, response, contextValue: context }) {
      // Despite its type, it is missing where operationName names none, which Apollo Server then reports.
      if (!(operation as OperationDefinitionNode | undefined)) return null;
      try {
        const result = await run({ document, operation, variables: request.variables, context });
        if (!result) return null;
        const errors = result.errors?.map((error) => formatError(error.toJSON(), error, report));
        return { http: response.http, body: { kind: 'single', singleResult: { data: result.data, errors } } };
      } catch (error) {
        // Apollo Server would drop the cause. Only queries come here, so graphql-js can still answer.
        report(error);
        return null;
      }
    },
  };
  return { requestDidStart: () => Promise.resolve(listener) };
}

/** Declines every operation, and every run, in which graphql-jit could differ from graphql-js. */
function compile(schema: GraphQLSchema, { document, operation }: Execution): Executor {
  const terms = compiledTerms(schema, document, operation);
  if (!terms) return DECLINE;
  const compiled = compileQuery(schema, document, operation.name?.value);
  if (!isCompiledQuery(compiled)) return DECLINE;

  return async ({ variables = {}, context }) => {
    // graphql-jit words its refusals of variables differently, and lets a few through, so graphql-js judges.
    const { coerced } = getVariableValues(schema, operation.variableDefinitions ?? [], variables);
    if (!coerced || terms.needValues.some((name) => coerced[name] == null)) return null;
    const result = await compiled.query(undefined, context, variables);
    return isFaithful(result) ? result : null;
  };
}

/**
 * graphql-jit reports errors that graphql-js drops, and in another order. Its errors can also lack the cause and
 * the extensions that formatting needs. A query changes nothing, so for all but one plain refusal it is run again.
 */
function isFaithful({ errors = [] }: ExecutionResult): boolean {
  return errors.length === 0 || (errors.length === 1 && errors[0]!.originalError instanceof AnnalsError);
}
