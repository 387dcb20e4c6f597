import type { FunctionComponent } from 'preact';
import { CommitView } from './commit-view';
import { LogView } from './log-view';
import { RecordView } from './record-view';
import { RecordsView } from './records-view';
import { ProposalView, ReviewView } from './review-view';

/** By the URL's `view`. One with a label gets a link in the navigation. */
export const VIEWS = new Map<string, { component: FunctionComponent; label?: string }>([
  ['records', { component: RecordsView }],
  ['record', { component: RecordView }],
  ['log', { component: LogView, label: 'Commit log' }],
  ['commit', { component: CommitView }],
  ['review', { component: ReviewView, label: 'Review queue' }],
  ['proposal', { component: ProposalView }],
]);
