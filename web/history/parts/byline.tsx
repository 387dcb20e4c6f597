import type { VNode } from 'preact';
import type { Commit } from '../api/shapes';
import { day, minute } from '../format';

export function Byline({ commit, brief }: { commit: Omit<Commit, 'number'>; brief?: boolean }): VNode {
  return (
    <p class="muted small">
      {commit.author ?? 'No author'}
      {commit.approver && `, approved by ${commit.approver}`} ·{' '}
      <time dateTime={commit.at} title={commit.at}>
        {(brief ? day : minute)(commit.at)}
      </time>
    </p>
  );
}
