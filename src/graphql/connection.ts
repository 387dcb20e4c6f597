import { Int } from 'type-graphql';
import type { Page } from '../library/page';
import { objectType, optional, required, resolved, type TypeClass } from './define';

/** A count reads the whole list, however small the page. */
const COUNT_COST = 50;

const PageInfoType = objectType('PageInfo', 'Where a page lies in its list.', {
  hasNextPage: required(() => Boolean, 'Whether there is more after this page.'),
  hasPreviousPage: required(() => Boolean, 'Whether there is more before this page.'),
  startCursor: optional(() => String, 'The cursor of the first node; null on an empty page.'),
  endCursor: optional(() => String, 'The cursor of the last node; null on an empty page.'),
});

/** The Relay connection and edge types of a node type. */
export function connectionType(name: string, node: () => TypeClass): TypeClass {
  const edge = objectType(`${name}Edge`, `One ${name} in a list, with its position.`, {
    cursor: required(() => String, 'Pass it as after or before to go on from here.'),
    node: required(node, `The ${name}.`),
  });
  return objectType(`${name}Connection`, `One page of a ${name} list.`, {
    nodes: required(() => [node()], 'The items on this page.'),
    edges: required(() => [edge], 'The items on this page, each with its cursor.'),
    pageInfo: required(() => PageInfoType, 'Where this page lies in the list.'),
    totalCount: {
      ...resolved(
        required(() => Int, 'The size of the whole list.'),
        {},
        (page: Page<unknown>) => page.totalCount(),
      ),
      cost: COUNT_COST,
    },
  });
}
