import type { Instant } from '../../time/instant';
import type { Reader } from '../read/reader';
import type { Window } from '../read/window';
import { allOf } from '../sql/compare';
import type { Statement } from '../sql/statement';

export const PROPOSAL_STATUSES = ['PENDING', 'APPROVED', 'REJECTED', 'WITHDRAWN'] as const;

export type ProposalStatus = (typeof PROPOSAL_STATUSES)[number];

/** Who gave a proposal a status, when and why. */
export interface TrailEntry {
  readonly status: ProposalStatus;
  readonly author: string | null;
  readonly reason: string | null;
  readonly at: Instant;
}

export interface ProposalRow {
  readonly id: number;
  readonly proposed: TrailEntry;
  readonly decided: TrailEntry | null;
  readonly commit: number | null;
}

export interface ProposalFilter {
  readonly id?: number;
  readonly status?: ProposalStatus | null;
}

export async function selectProposals(
  reader: Reader,
  filter: ProposalFilter,
  window?: Window,
): Promise<ProposalRow[]> {
  const statement = reader.statement();
  const entry = (alias: string, status: string): string => `json_build_object(
    'status', ${status}, 'author', ${alias}.author, 'reason', ${alias}.reason,
    'at', to_char(${alias}.at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"'))`;
  const rows = await reader.primary.rows<[string]>(
    statement.sql(`SELECT json_build_object(
        'id', p.id, 'commit', d.commit_number, 'proposed', ${entry('p', "'PENDING'")},
        'decided', CASE WHEN d.status IS NOT NULL THEN ${entry('d', 'd.status')} END)::text
      ${matchingSql(reader, statement, filter)} ${window ? `AND ${window.sql(statement, 'p')}` : ''}`),
  );
  return rows.map(([json]) => JSON.parse(json) as ProposalRow);
}

export async function countProposals(reader: Reader, filter: ProposalFilter): Promise<number> {
  const statement = reader.statement();
  const rows = await reader.primary.rows<[number]>(
    statement.sql(`SELECT count(*)::int ${matchingSql(reader, statement, filter)}`),
  );
  return rows[0]![0];
}

function matchingSql(reader: Reader, statement: Statement, { id, status }: ProposalFilter): string {
  return `FROM annals.proposals p LEFT JOIN annals.proposal_decisions d ON d.space = p.space AND d.proposal = p.id
    WHERE ${allOf([
      `p.space = ${statement.space}`,
      ...(id === undefined ? [] : [`p.id = ${statement.param(id, 'bigint')}`]),
      ...(status ? [`coalesce(d.status, 'PENDING') = ${statement.param(status, 'text')}`] : []),
      ...visibleSql(reader, statement),
    ])}`;
}

/** Others see a proposal only if their rules show all its records. No rule shows one that is not stored yet. */
function visibleSql({ model, access }: Reader, statement: Statement): string[] {
  return model.entities
    .filter((entity) => access.ruleFor(entity))
    .map(
      (entity) => `(p.author = ${statement.param(access.caller.subject ?? null, 'text')} OR NOT EXISTS (
        SELECT FROM annals.proposal_changes c
        WHERE c.space = p.space AND c.proposal = p.id AND c.stem = ${statement.param(entity.table, 'text')}
          AND NOT EXISTS (SELECT FROM ${statement.versions(entity)} v
            WHERE v.space = ${statement.space} AND v.key = c.key AND v.version = 1 AND c.base > 0)))`,
    );
}
