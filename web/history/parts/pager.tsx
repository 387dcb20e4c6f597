import type { VNode } from 'preact';
import type { Page } from '../api/shapes';
import { FIRST_PAGE, here, type Route } from '../route';
import { Link } from './link';

const SIZE = 25;

export function pageVariables({ after, before }: Route, { newestFirst = false } = {}): object {
  return before || (newestFirst && !after) ? { last: SIZE, before } : { first: SIZE, after };
}

export function Pager({
  page: { pageInfo },
  summary,
  newestFirst,
}: {
  page: Page<unknown>;
  summary: string;
  newestFirst?: boolean;
}): VNode {
  const link = (label: string, cursor: Route) => (
    <Link key={label} class="button" to={here({ ...FIRST_PAGE, ...cursor })}>
      {label}
    </Link>
  );
  const links = [
    pageInfo.hasPreviousPage && link(newestFirst ? 'Older' : 'Previous', { before: pageInfo.startCursor }),
    pageInfo.hasNextPage && link(newestFirst ? 'Newer' : 'Next', { after: pageInfo.endCursor }),
  ];
  return (
    <div class="heading pager">
      <span class="muted small">{summary}</span>
      <div class="actions">{newestFirst ? links.toReversed() : links}</div>
    </div>
  );
}
