import type { ComponentChildren, VNode } from 'preact';
import type { Commit } from '../api/shapes';
import { elsewhere, hrefOf, navigate, type Route } from '../route';

interface Props {
  to: Route;
  class?: string;
  current?: boolean;
  children: ComponentChildren;
}

export function Link({ to, current, ...rest }: Props): VNode {
  const follow = (event: MouseEvent) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(to);
  };
  return <a href={hrefOf(to)} aria-current={current ? 'page' : undefined} onClick={follow} {...rest} />;
}

export function RecordLink({
  id,
  version,
  children,
}: {
  id: string;
  version?: number | null;
  children: ComponentChildren;
}): VNode {
  return <Link to={elsewhere({ view: 'record', id, version: version?.toString() })}>{children}</Link>;
}

export function CommitLink({ commit }: { commit: Commit }): VNode {
  return (
    <Link to={elsewhere({ view: 'commit', commit: String(commit.number) })}>
      {commit.reason || `Commit #${commit.number}`}
    </Link>
  );
}
