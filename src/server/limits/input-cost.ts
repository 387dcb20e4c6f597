import { getNamedType, isInputObjectType, type GraphQLInputType } from 'graphql';
import { isPlainObject } from '../../model/json';

/** A filter through a relation is a subquery. */
const RELATION_FILTER_COST = 100;
const LISTED_VALUE_COST = 0.01;
const CONNECTIVES = new Set(['and', 'or', 'not']);

/** What an argument adds to its field: 1 for each input object. The value need not be valid. */
export function inputCost(type: GraphQLInputType, value: unknown): number {
  const named = getNamedType(type);
  if (!isInputObjectType(named)) return Array.isArray(value) ? value.length * LISTED_VALUE_COST : 0;
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + inputCost(named, item), 0);
  if (!isPlainObject(value)) return 0;

  let cost = 1;
  for (const [name, item] of Object.entries(value)) {
    const field = named.getFields()[name];
    if (!field || item == null) continue;
    const crosses = !CONNECTIVES.has(name) && getNamedType(field.type).name.endsWith('Where');
    cost += inputCost(field.type, item) + (crosses ? RELATION_FILTER_COST : 0);
  }
  return cost;
}
