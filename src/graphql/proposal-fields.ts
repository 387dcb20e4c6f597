import { ID } from 'type-graphql';
import type { ProposalListOptions, ProposalOptions } from '../library/proposals';
import type { Model } from '../model/model';
import { PAGE_ARGS } from './arguments';
import { optional, required, resolved, type OutputField, type OutputFields, type Slots } from './define';
import { changeListOf, type ChangeArg } from './mutations';
import {
  ProposalConnection,
  ProposalInput,
  ProposalPayload,
  ProposalStatusEnum,
  ProposalType,
} from './proposal-types';

interface Recorded {
  readonly commit?: ProposalOptions | null;
}

const ID_ARG: Slots = { id: required(() => ID, 'The id of the proposal.') };
const OPTIONS_ARG: Slots = { commit: optional(() => ProposalInput, 'The reason, and other options.') };

export const proposalQueries: OutputFields = {
  changeProposal: resolved(
    optional(() => ProposalType, 'One proposal, or null if there is none.'),
    ID_ARG,
    (_, { id }: { id: string }, session) => session.proposals.get(id),
  ),
  changeProposals: resolved(
    required(() => ProposalConnection, 'The proposals, oldest first.'),
    { status: optional(() => ProposalStatusEnum, 'Which to list; by default all.'), ...PAGE_ARGS },
    (_, args: ProposalListOptions, session) => session.proposals.list(args),
  ),
};

export function proposalMutations(model: Model): OutputFields {
  const { args, collect } = changeListOf(model);
  return {
    proposeChanges: resolved(
      required(() => ProposalPayload, 'Checks changes and keeps them for review. It touches no record.'),
      { ...args, ...OPTIONS_ARG },
      (_, { changes, commit }: Recorded & { changes: ChangeArg[] }, session) =>
        session.proposals.propose(collect(changes), commit ?? {}),
    ),
    approveProposal: decision(
      'approve',
      "Applies another's proposal as one commit, unless what it changes has moved.",
    ),
    rejectProposal: decision('reject', "Turns down another's proposal. It needs a reason."),
    withdrawProposal: decision('withdraw', 'Takes back your own proposal.'),
  };
}

function decision(verb: 'approve' | 'reject' | 'withdraw', description: string): OutputField {
  return resolved(
    required(() => ProposalPayload, description),
    { ...ID_ARG, ...OPTIONS_ARG },
    (_, { id, commit }: Recorded & { id: string }, session) => session.proposals[verb](id, commit ?? {}),
  );
}
