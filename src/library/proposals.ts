import { forbidden } from '../model/access';
import { AnnalsError, badInput } from '../model/errors';
import { insertDecision, requirePending } from '../store/proposals/decide';
import { deriveProposed } from '../store/proposals/derive-proposed';
import { insertProposal, rehearse } from '../store/proposals/propose';
import {
  countProposals,
  PROPOSAL_STATUSES,
  selectProposals,
  type ProposalStatus,
} from '../store/proposals/select-proposals';
import { numberedBy, Window, type PageOptions } from '../store/read/window';
import { parseCommitDetails, type CommitOptions } from '../store/write/commit-details';
import type { Draft } from '../store/write/draft';
import type { Written } from '../store/write/plan-commit';
import type { Binding } from './binding';
import { toPage, type Page } from './page';
import { Proposal } from './proposal';
import { auditedResult, type CommitResult } from './results';
import { collectChanges, type Collect } from './writes';

export type ProposalOptions = Pick<CommitOptions, 'reason' | 'idempotencyKey' | 'dryRun'>;

export interface ProposalListOptions extends PageOptions {
  readonly status?: ProposalStatus | null;
}

export interface ProposalResult extends CommitResult {
  /** Null on a dry run of `propose`. */
  readonly proposal: Proposal | null;
}

/** Proposes changes, and reviews those of others. */
export class Proposals {
  readonly #binding: Binding;

  /** @internal */
  constructor(binding: Binding) {
    this.#binding = binding;
  }

  async get(id: number | string): Promise<Proposal | null> {
    const [row] = await selectProposals(this.#binding.reader(), { id: parseProposalId(id) });
    return row ? new Proposal(this.#binding, row) : null;
  }

  /** Oldest first. */
  async list({ status, ...page }: ProposalListOptions = {}): Promise<Page<Proposal>> {
    if (status != null && !PROPOSAL_STATUSES.includes(status))
      throw badInput(`status: expected one of ${PROPOSAL_STATUSES.join(', ')}.`);
    const reader = this.#binding.reader();
    const window = new Window(reader.limits, `${reader.space} proposals`, numberedBy('id'), page);
    return toPage(window.slice(await selectProposals(reader, { status }, window)), {
      node: (row) => new Proposal(this.#binding, row),
      cursor: ({ id }) => window.cursor([String(id)], {}),
      count: () => countProposals(reader, { status }),
    });
  }

  /** Checks the changes that `collect` lists, and keeps them for review. It touches no record. */
  async propose(
    collect: Collect,
    { reason, idempotencyKey, dryRun }: ProposalOptions = {},
  ): Promise<ProposalResult> {
    const binding = this.#binding;
    const options = { reason, idempotencyKey, dryRun };
    const details = parseCommitDetails(binding.access, options);
    const proposed = collectChanges(binding, collect);
    if (proposed.length === 0)
      throw badInput('changes: there is nothing to review. List at least one change.');

    let rehearsal: Written | undefined;
    const effect = async (_: unknown, draft: Draft): Promise<number> => {
      rehearsal = await rehearse(draft, proposed, details);
      return insertProposal(draft, proposed, details);
    };
    const [reader, written] = await binding.write(
      { changes: [], proposed, request: ['propose'], effect },
      options,
    );
    const proposal = dryRun ? null : await this.get(written.effect as number);
    // A retry rehearses nothing.
    const outcomes = rehearsal
      ? (await auditedResult(reader, rehearsal)).outcomes
      : (await proposal?.preview())?.outcomes;
    return { proposal, commit: null, outcomes: outcomes ?? [] };
  }

  /** Applies another's proposal as one commit, with the proposer's name and reason. */
  async approve(id: number | string, options: ProposalOptions = {}): Promise<ProposalResult> {
    const proposal = await this.#require(id);
    if (proposal.author === null || !this.#binding.access.caller.subject)
      throw forbidden('An approval needs a named proposer and a named approver. Sign in, or name an author.');
    if (this.#isOwn(proposal)) throw forbidden('You cannot approve your own proposal. Ask another writer.');
    return this.#decide(proposal, 'APPROVED', options);
  }

  async reject(id: number | string, options: ProposalOptions): Promise<ProposalResult> {
    const proposal = await this.#require(id);
    if (this.#isOwn(proposal)) throw forbidden('You cannot reject your own proposal. Withdraw it instead.');
    if (!options.reason?.trim()) throw badInput('reason: tell the proposer why it is rejected.');
    return this.#decide(proposal, 'REJECTED', options);
  }

  async withdraw(id: number | string, options: ProposalOptions = {}): Promise<ProposalResult> {
    const proposal = await this.#require(id);
    if (!this.#isOwn(proposal))
      throw forbidden('Only its author can withdraw a proposal. Reject it instead.');
    return this.#decide(proposal, 'WITHDRAWN', options);
  }

  async #decide(
    { id, author, reason: proposedFor }: Proposal,
    status: ProposalStatus,
    { reason, idempotencyKey, dryRun }: ProposalOptions,
  ): Promise<ProposalResult> {
    const options = { reason, idempotencyKey, dryRun };
    const details = parseCommitDetails(this.#binding.access, options);
    const [reader, written] = await this.#binding.write(
      {
        changes: [],
        request: [status, id],
        underReview: true,
        derive: (_, draft) =>
          status === 'APPROVED' ? deriveProposed(draft, id) : requirePending(draft, id).then(() => []),
        effect: (_, draft) => insertDecision(draft, id, status, details).then(() => id),
        approves: { author, reason: proposedFor },
      },
      options,
    );
    return Object.assign(await auditedResult(reader, written), { proposal: await this.get(id) });
  }

  async #require(id: number | string): Promise<Proposal> {
    this.#binding.access.require('writer', 'decide on a proposal');
    const proposal = await this.get(id);
    if (proposal) return proposal;
    throw new AnnalsError('NOT_FOUND', `There is no proposal ${id}. The changeProposals query lists them.`);
  }

  #isOwn({ author }: Proposal): boolean {
    return author === (this.#binding.access.caller.subject ?? null);
  }
}

function parseProposalId(id: number | string): number {
  if (/^[1-9]\d{0,14}$/.test(String(id))) return Number(id);
  throw badInput("id: expected a proposal's id, which is a whole number from 1.");
}
