import {
  getArgumentValues,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  valueFromASTUntyped,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import { limitExceeded, type Limits } from '../../model/limits';
import { pageSize } from '../../store/read/window';
import { inputCost } from './input-cost';

export interface Variables {
  /** As they were sent, with their defaults. */
  readonly given: Record<string, unknown>;
  /** As resolvers get them. Undefined if they are invalid, and then nothing will run. */
  coerced(): Record<string, unknown> | undefined;
}

/** `items` is the length of the lists at this level. */
export type Cost = (variables: Variables, items: number) => number;

type DeclaredCost = number | ((field: object) => number | undefined);

/** The length that is assumed of a list without pages, such as a revision's changes. */
export const UNPAGED_ITEMS = 10;

/** Turns valid selections into functions of the variables, so that a request looks nothing up. */
export class CostPlanner {
  private readonly plans = new Map<SelectionSetNode, Cost>();

  constructor(
    private readonly limits: Limits,
    private readonly schema: GraphQLSchema,
    private readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>,
  ) {}

  plan(type: GraphQLNamedType, set: SelectionSetNode): Cost {
    const known = this.plans.get(set);
    if (known) return known;
    const parts = set.selections.map((node) => this.selection(type, node));
    const plan: Cost = (variables, items) => {
      let sum = 0;
      for (const part of parts) {
        sum += part(variables, items);
        if (sum > this.limits.cost)
          throw limitExceeded(
            this.limits,
            'cost',
            'Page sizes multiply: pass a smaller first, or nest fewer lists. So do the steps of a series.',
          );
      }
      return sum;
    };
    this.plans.set(set, plan);
    return plan;
  }

  private selection(type: GraphQLNamedType, node: SelectionNode): Cost {
    if (node.kind === Kind.FIELD) {
      const name = node.name.value;
      const fields = isObjectType(type) || isInterfaceType(type) ? type.getFields() : {};
      const field = fields[name] ?? [SchemaMetaFieldDef, TypeMetaFieldDef].find((meta) => meta.name === name);
      return field ? this.field(type, field, node) : () => 1;
    }
    const { typeCondition, selectionSet } =
      node.kind === Kind.INLINE_FRAGMENT ? node : this.fragments.get(node.name.value)!;
    return this.plan(typeCondition ? this.schema.getType(typeCondition.name.value)! : type, selectionSet);
  }

  private field(parent: GraphQLNamedType, field: GraphQLField<unknown, unknown>, node: FieldNode): Cost {
    const type = getNamedType(field.type);
    const declared = (field.extensions.complexity ?? 1) as DeclaredCost;
    const selection = node.selectionSet && this.plan(type, node.selectionSet);
    const isList = isListType(getNullableType(field.type));
    const size = type.name.endsWith('Connection') ? this.pageSize(node) : () => UNPAGED_ITEMS;
    const inputs = field.args.flatMap(({ name, type: input }) => {
      const value = isInputObjectType(getNamedType(input)) && argument(node, name);
      return value ? [(variables: Variables) => inputCost(input, value(variables))] : [];
    });

    return (variables, items) => {
      const below = selection && !(isList && items === 0) ? selection(variables, size(variables)) : 0;
      const input = inputs.reduce((sum, cost) => sum + cost(variables), 0);
      if (typeof declared === 'number') return input + declared + (isList ? items : 1) * below;
      const coerced = variables.coerced();
      if (!coerced) return input;
      const args = getArgumentValues(field, node, coerced);
      const priced = { type: parent, field, node, args, childComplexity: below };
      return input + (declared({ ...priced, limits: this.limits, inputCost: input }) ?? 1 + below);
    };
  }

  private pageSize(node: FieldNode): (variables: Variables) => number {
    const [first, last] = [argument(node, 'first'), argument(node, 'last')];
    return (variables) => {
      const asked = first?.(variables) ?? last?.(variables);
      return pageSize(this.limits, typeof asked === 'number' ? Math.max(asked, 0) : undefined);
    };
  }
}

function argument(field: FieldNode, name: string): ((variables: Variables) => unknown) | undefined {
  const node = field.arguments?.find((each) => each.name.value === name);
  return node && (({ given }) => valueFromASTUntyped(node.value, given));
}
