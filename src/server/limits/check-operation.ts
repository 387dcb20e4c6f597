import {
  getNamedType,
  getVariableValues,
  typeFromAST,
  valueFromASTUntyped,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { nestsDeeper } from '../../model/json';
import type { Limits } from '../../model/limits';
import { fragmentsOf } from './check-document';
import { valueLevels, valueTooDeep } from './nesting';
import { CostPlanner, UNPAGED_ITEMS, type Variables } from './plan-cost';

type Sent = Readonly<Record<string, unknown>>;
type Check = (variables: Sent) => void;

/**
 * Gives the check to run on each request for a valid document, before executing it. It bounds the variables'
 * nesting, the page sizes and the cost. An operation is planned once, for as long as its document is kept.
 */
export function operationChecker(
  limits: Limits,
  schema: GraphQLSchema,
): (document: DocumentNode, operation: OperationDefinitionNode, variables?: Sent | null) => void {
  const checks = new WeakMap<OperationDefinitionNode, Check>();
  return (document, operation, variables) => {
    if (!checks.has(operation)) checks.set(operation, planCheck(limits, schema, document, operation));
    checks.get(operation)!(variables ?? {});
  };
}

function planCheck(
  limits: Limits,
  schema: GraphQLSchema,
  document: DocumentNode,
  { operation, selectionSet, variableDefinitions = [] }: OperationDefinitionNode,
): Check {
  const root = schema.getRootType(operation);
  const cost = root && new CostPlanner(limits, schema, fragmentsOf(document)).plan(root, selectionSet);
  const declared = variableDefinitions.map(({ variable, type, defaultValue }) => ({
    name: variable.name.value,
    typeName: getNamedType(typeFromAST(schema, type))!.name,
    fallback: defaultValue && valueFromASTUntyped(defaultValue),
  }));

  const check: Check = (sent) => {
    const given = Object.create(null) as Variables['given'];
    for (const { name, typeName, fallback } of declared) {
      given[name] = Object.hasOwn(sent, name) ? sent[name] : fallback;
      if (nestsDeeper(given[name], valueLevels(limits))) throw valueTooDeep(limits, typeName);
    }
    let result: ReturnType<typeof getVariableValues> | undefined;
    const coerced: Variables['coerced'] = () =>
      (result ??= getVariableValues(schema, variableDefinitions, sent, { maxErrors: 1 })).coerced;
    cost?.({ given, coerced }, UNPAGED_ITEMS);
  };
  if (declared.length > 0) return check;
  check({});
  return () => undefined;
}
