// Each type beside the selection that yields it.

export interface Commit {
  number: number;
  at: string;
  author: string | null;
  approver?: string | null;
  reason: string | null;
}
export const COMMIT = 'number at author approver reason';

export interface Change {
  field: string;
  before: unknown;
  after: unknown;
}

export interface Outcome {
  recordId: string;
  version: number;
  operation: 'CREATE' | 'UPDATE' | 'DELETE' | 'ERASE';
  valid: { from: string; to: string | null } | null;
  changes: Change[];
}
export const OUTCOME = 'recordId version operation valid { from to } changes { field before after }';

export interface Revision extends Outcome {
  commit: Commit;
  record: { version: number } | null;
}
export const REVISION = `${OUTCOME} commit { ${COMMIT} } record { version }`;

export const isErased = ({ operation, record }: Revision): boolean => operation !== 'DELETE' && !record;

export interface Page<Node> {
  nodes: Node[];
  totalCount: number;
  pageInfo: { hasNextPage: boolean; hasPreviousPage: boolean; startCursor: string; endCursor: string };
}
export const PAGE = 'totalCount pageInfo { hasNextPage hasPreviousPage startCursor endCursor }';
export const PAGE_VARIABLES = '$first: Int, $after: String, $last: Int, $before: String';
export const PAGE_ARGUMENTS = 'first: $first, after: $after, last: $last, before: $before';

export interface Reference {
  key: string;
  pinnedVersion: number | null;
  stale?: boolean;
}

export interface Row {
  [field: string]: unknown;
  key: string;
  version: number;
  commit: Commit;
}
