import { Access } from '../model/access';
import { AnnalsError, type ErrorCode } from '../model/errors';
import type { Json } from '../model/json';
import { deriveProposed } from '../store/proposals/derive-proposed';
import { entityOf, selectProposedChanges, valuesOf } from '../store/proposals/proposed-changes';
import type { ProposalRow, ProposalStatus, TrailEntry } from '../store/proposals/select-proposals';
import type { Change, Verb } from '../store/write/change';
import { parseCommitDetails } from '../store/write/commit-details';
import { idOf } from '../store/write/record-state';
import type { Instant } from '../time/instant';
import type { Binding } from './binding';
import { auditedResult, type Outcome } from './results';
import { readCommit, type Commit } from './revisions';

/** One change, as it was proposed. */
export interface AskedChange {
  readonly recordId: string;
  readonly action: Verb;
  readonly baseVersion: number;
  readonly valid: Change['valid'] | null;
  /** Those that the caller may see, by field. Null once the record has been erased. */
  readonly values: Json;
}

/** What approval would do now. */
export interface Preview {
  readonly applies: boolean;
  readonly problem: { readonly code: ErrorCode; readonly message: string } | null;
  readonly outcomes: Outcome[];
}

/** Changes that wait for review, or did. */
export class Proposal {
  readonly id: number;
  readonly author: string | null;
  readonly reason: string | null;
  readonly at: Instant;
  readonly status: ProposalStatus;
  readonly trail: TrailEntry[];
  readonly #binding: Binding;
  readonly #commit: number | null;
  #preview: Promise<Preview> | undefined;

  /** @internal */
  constructor(binding: Binding, { id, proposed, decided, commit }: ProposalRow) {
    this.id = id;
    this.author = proposed.author;
    this.reason = proposed.reason;
    this.at = proposed.at;
    this.status = (decided ?? proposed).status;
    this.trail = decided ? [proposed, decided] : [proposed];
    this.#binding = binding;
    this.#commit = commit;
  }

  /** Null until it is approved, and if by then it changed nothing. */
  async commit(): Promise<Commit | null> {
    const number = this.#commit;
    return number === null
      ? null
      : readCommit({ reader: this.#binding.reader(), upTo: number, fixed: true }, number);
  }

  async changes(): Promise<AskedChange[]> {
    const { model, access } = this.#binding;
    return (await selectProposedChanges(this.#binding.reader(), this.id)).flatMap((proposed) => {
      const { key, verb, base, valid, cells } = proposed;
      const entity = entityOf(model, proposed);
      if (!entity) return [];
      const values = cells && valuesOf(access.visibleFields(entity), cells);
      return [{ recordId: idOf({ entity, key }), action: verb, baseVersion: base, valid, values }];
    });
  }

  /** A dry run of its approval, made once for this object. */
  preview(): Promise<Preview> {
    return (this.#preview ??= this.#previewForCaller());
  }

  async #previewForCaller(): Promise<Preview> {
    const { access, model } = this.#binding;
    const own = await this.#dryRun(access);
    const hidesFields = model.entities.some((entity) => access.hiddenFields(entity).length > 0);
    if (own.problem?.code !== 'FORBIDDEN' || !hidesFields) return own;
    // They cannot approve it, but are shown their part of its effect. The other run's refusal could say too much.
    return { ...own, outcomes: (await this.#dryRun(new WithEveryField(access.caller))).outcomes };
  }

  /** Readers may ask too, so this does not go through the binding's check for a writer. */
  async #dryRun(access: Access): Promise<Preview> {
    const { store, space } = this.#binding;
    try {
      const written = await store.write(space, {
        access,
        details: parseCommitDetails(Access.ALL, { dryRun: true }),
        changes: [],
        derive: (_, draft) => deriveProposed(draft, this.id),
        underReview: true,
      });
      return {
        applies: true,
        problem: null,
        outcomes: (await auditedResult(this.#binding.reader(), written)).outcomes,
      };
    } catch (error) {
      if (!(error instanceof AnnalsError) || error.code === 'UNAVAILABLE' || error.code === 'LIMIT_EXCEEDED')
        throw error;
      return { applies: false, problem: { code: error.code, message: error.message }, outcomes: [] };
    }
  }
}

/** A caller's rules, without the restrictions on fields. */
class WithEveryField extends Access {
  override sees(): boolean {
    return true;
  }
}
