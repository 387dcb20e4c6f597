import {
  BREAK,
  getNamedType,
  isAbstractType,
  isInputObjectType,
  isScalarType,
  isSpecifiedScalarType,
  Kind,
  OperationTypeNode,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type ASTNode,
  type DocumentNode,
  type GraphQLInputType,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { fragmentsOf } from './limits/check-document';

/** Fragments are written out, so the code can be far longer than the document. */
const MAX_COMPILED_FIELDS = 500;

export interface Terms {
  /** The variables that must be neither absent nor null. Inside a literal, graphql-jit takes absent for null. */
  readonly needValues: readonly string[];
}

/**
 * On what terms graphql-jit runs an operation as graphql-js does, or null if on none. A mutation has none: it
 * would go on after a field has failed, and it cannot be run again for the sake of its errors.
 */
export function compiledTerms(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): Terms | null {
  if (operation.operation !== OperationTypeNode.QUERY) return null;
  const needValues = new Set<string>();
  const definitions: ASTNode[] = [operation];
  const found = { fields: 0, obstacle: false };

  // Each spread lengthens the list, so a fragment counts as often as it is written out.
  for (const definition of definitions) {
    const types = new TypeInfo(schema);
    const enter = (node: ASTNode, key: string | number | undefined, parent: unknown): unknown => {
      if (node.kind === Kind.FIELD || node.kind === Kind.FRAGMENT_SPREAD) found.fields++;
      if (node.kind === Kind.FRAGMENT_SPREAD) definitions.push(fragmentsOf(document).get(node.name.value)!);
      if (node.kind === Kind.VARIABLE_DEFINITION && node.defaultValue)
        needValues.add(node.variable.name.value);
      const inLiteral =
        typeof key === 'number' || (parent as ASTNode | undefined)?.kind === Kind.OBJECT_FIELD;
      if (node.kind === Kind.VARIABLE && inLiteral) needValues.add(node.name.value);
      found.obstacle = found.fields > MAX_COMPILED_FIELDS || isObstacle(node, types);
      return found.obstacle ? BREAK : undefined;
    };
    visit(definition, visitWithTypeInfo(types, { enter }));
    if (found.obstacle) return null;
  }
  return { needValues: [...needValues] };
}

function isObstacle(node: ASTNode, types: TypeInfo): boolean {
  const input = getNamedType(types.getInputType());
  // Its code keeps values in plain objects, under the names that the client chose.
  if (node.kind === Kind.NAME) return node.value in Object.prototype;
  // It merges @skip and @include wrongly where a field is selected twice.
  if (node.kind === Kind.DIRECTIVE) return true;
  // It writes a selection out for each possible type, so nesting multiplies the code.
  if (node.kind === Kind.FIELD) return isAbstractType(getNamedType(types.getType()));
  // It parses a scalar's literal once, without the variables inside it.
  if (node.kind === Kind.OBJECT || node.kind === Kind.LIST)
    return isScalarType(input) && !isSpecifiedScalarType(input) && holdsVariable(node);
  // It passes defaults through JSON, and unrolls a variable's type until the stack overflows.
  if (node.kind === Kind.VARIABLE_DEFINITION)
    return node.defaultValue ? !isSpecifiedScalarType(input!) : isRecursive(types.getInputType()!);
  return false;
}

function holdsVariable(node: ASTNode): boolean {
  if (node.kind === Kind.OBJECT) return node.fields.some(({ value }) => holdsVariable(value));
  return node.kind === Kind.LIST ? node.values.some(holdsVariable) : node.kind === Kind.VARIABLE;
}

function isRecursive(type: GraphQLInputType, above: readonly GraphQLInputType[] = []): boolean {
  const named = getNamedType(type);
  if (!isInputObjectType(named)) return false;
  return (
    above.includes(named) ||
    Object.values(named.getFields()).some((field) => isRecursive(field.type, [...above, named]))
  );
}
