import {
  Kind,
  type ASTNode,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { limitExceeded, type Limits } from '../../model/limits';
import { selectionLevels, selectionTooDeep } from './nesting';

/**
 * Run it before validating, which compares every pair of selections that merge. It writes the fragments out,
 * counts those pairs as it goes, and stops at the first limit, so its own work is bounded too.
 */
export function checkDocument(limits: Limits, document: DocumentNode): void {
  const walk = new Walk(limits, fragmentsOf(document));
  for (const node of document.definitions) if (node.kind === Kind.OPERATION_DEFINITION) walk.start(node);
  for (const node of document.definitions) {
    if (node.kind === Kind.FRAGMENT_DEFINITION && !walk.reached.has(node)) walk.start(node);
  }
}

export function fragmentsOf({ definitions }: DocumentNode): Map<string, FragmentDefinitionNode> {
  const fragments = definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  return new Map(fragments.map((node) => [node.name.value, node]));
}

/** One path in the response, and all that has merged there so far. */
class Place {
  readonly below = new Map<string, Place>();
  /** The fields that answer here, and the work of comparing another with them all. */
  repeats = 0;
  weight = 0;
  /** What their selection sets hold. */
  selections = 0;
  fragments = 0;

  constructor(readonly depth: number) {}
}

class Walk {
  readonly reached = new Set<FragmentDefinitionNode>();
  private readonly open = new Set<FragmentDefinitionNode>();
  private tokens = 0;
  private aliases = 0;

  constructor(
    private readonly limits: Limits,
    private readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>,
  ) {}

  start({ selectionSet }: { selectionSet: SelectionSetNode }): void {
    this.aliases = 0;
    this.visit(selectionSet, new Place(1), 1, 1);
  }

  /** Validation makes one more of its `passes` over a field for each inline fragment around it. */
  private visit({ selections }: SelectionSetNode, place: Place, level: number, passes: number): void {
    if (place.depth > this.limits.depth || level > selectionLevels(this.limits))
      throw selectionTooDeep(this.limits);
    for (const node of selections) {
      const isField = node.kind === Kind.FIELD;
      this.spend(1 + countTokens(node.directives) + (isField ? place.fragments : place.selections));
      place.selections++;
      if (isField) {
        this.field(node, place, level, passes);
        continue;
      }
      place.fragments++;
      if (node.kind === Kind.INLINE_FRAGMENT) this.visit(node.selectionSet, place, level + 1, passes + 1);
      else this.spread(node.name.value, place, level, passes);
    }
  }

  private field(node: FieldNode, parent: Place, level: number, passes: number): void {
    if (node.alias && ++this.aliases > this.limits.aliases)
      throw limitExceeded(this.limits, 'aliases', 'Use a list with a filter, or commitChanges.');
    const name = (node.alias ?? node.name).value;
    const place = parent.below.get(name) ?? new Place(parent.depth + 1);
    parent.below.set(name, place);

    // Arguments are compared by printing them.
    const printed = (node.arguments ?? []).reduce((sum, { loc }) => sum + (loc ? loc.end - loc.start : 0), 0);
    const weight = 1 + printed + (node.selectionSet?.selections.length ?? 0);
    this.spend(countTokens(node.arguments) + passes * (place.repeats * weight + place.weight));
    place.repeats++;
    place.weight += weight;
    if (node.selectionSet) this.visit(node.selectionSet, place, level + 1, passes);
  }

  private spread(name: string, place: Place, level: number, passes: number): void {
    const fragment = this.fragments.get(name);
    if (!fragment) return;
    if (this.open.has(fragment))
      throw limitExceeded(this.limits, 'depth', `The fragment ${name} spreads itself. Break the cycle.`);
    this.reached.add(fragment);
    this.open.add(fragment);
    this.spend(countTokens(fragment.directives));
    this.visit(fragment.selectionSet, place, level + 1, passes);
    this.open.delete(fragment);
  }

  private spend(tokens: number): void {
    this.tokens += tokens;
    if (this.tokens > this.limits.tokens)
      throw limitExceeded(this.limits, 'tokens', 'Repeat fewer fields and fragments: each repeat counts.');
  }
}

function countTokens(nodes: readonly ASTNode[] = []): number {
  const end = nodes.at(-1)?.loc?.endToken.next;
  let count = 0;
  for (let token = nodes[0]?.loc?.startToken; token && token !== end; token = token.next ?? undefined)
    count++;
  return count;
}
