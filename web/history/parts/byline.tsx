import type { VNode } from 'preact';
import type { Commit } from '../api/shapes';
import { day, minute } from '../format';

export function Byline({ commit, brief }: { commit: Commit; brief?: boolean }): VNode {
  return (
    <p class="muted small">
      {commit.author ?? 'No author'} ·{' '}
      <time dateTime={commit.at} title={commit.at}>
        {(brief ? day : minute)(commit.at)}
      </time>
    </p>
  );
}
