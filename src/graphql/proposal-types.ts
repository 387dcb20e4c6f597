import { ID, Int } from 'type-graphql';
import type { Preview, Proposal } from '../library/proposal';
import { connectionType } from './connection';
import {
  enumType,
  inputType,
  objectType,
  optional,
  required,
  resolved,
  type OutputField,
  type Slot,
} from './define';
import { CommitType } from './history-types';
import { InstantScalar, JsonScalar } from './scalars';
import { IDEMPOTENCY_KEY_ARG, OutcomeType, PAYLOAD_FIELDS } from './write-types';

/** A preview is a dry run, which takes the space's lock. */
const PREVIEW_COST = 20;

export const ProposalStatusEnum = enumType('ChangeProposalStatus', 'Where a proposal stands.', {
  PENDING: 'It waits for review.',
  APPROVED: 'It was applied.',
  REJECTED: 'A reviewer turned it down.',
  WITHDRAWN: 'Its author took it back.',
});

const TrailEntryType = objectType('ChangeProposalEvent', "One step in a proposal's trail.", {
  status: required(() => ProposalStatusEnum, 'The status that it gave the proposal.'),
  author: optional(() => String, 'Who took it.'),
  reason: optional(() => String, 'Why.'),
  at: required(() => InstantScalar, 'When.'),
});

const AskedChangeType = objectType('ChangeProposalItem', 'One change, as it was proposed.', {
  recordId: required(() => ID, 'The live id of the record.'),
  action: required(() => String, 'One of create, put, update and delete.'),
  baseVersion: required(() => Int, "The record's highest version at the time; 0 if it had none."),
  valid: optional(() => JsonScalar, 'The bounds that it names, as { from, to }; null without valid time.'),
  values: optional(() => JsonScalar, 'The values that it sets, by field. Null once the record is erased.'),
});

const ProblemType = objectType('ChangeProposalProblem', 'Why an approval would be refused.', {
  code: required(() => String, 'The code of the error.'),
  message: required(() => String, 'What is wrong, and what to do.'),
});

function previewed(name: keyof Preview, slot: Slot): OutputField {
  return {
    ...resolved(slot, {}, async (proposal: Proposal) => (await proposal.preview())[name]),
    cost: PREVIEW_COST,
  };
}

export const ProposalType = objectType('ChangeProposal', 'Changes that wait for review, or did.', {
  id: required(() => ID, 'Counts from 1 in each space.'),
  author: optional(() => String, 'Who proposed it.'),
  reason: optional(() => String, 'Why it was proposed.'),
  at: required(() => InstantScalar, 'When it was proposed.'),
  status: required(() => ProposalStatusEnum, 'Where it stands.'),
  trail: required(() => [TrailEntryType], 'Its proposal, and then its decision.'),
  commit: resolved(
    optional(() => CommitType, 'The commit that applied it. Null until then, and if it changed nothing.'),
    {},
    (proposal: Proposal) => proposal.commit(),
  ),
  changes: resolved(
    required(() => [AskedChangeType], 'What it asks for, in order, whether or not that still applies.'),
    {},
    (proposal: Proposal) => proposal.changes(),
  ),
  applies: previewed(
    'applies',
    required(() => Boolean, 'Whether it is pending, and its changes would pass now for this caller.'),
  ),
  problem: previewed(
    'problem',
    optional(() => ProblemType, 'Why it does not apply.'),
  ),
  outcomes: previewed(
    'outcomes',
    required(
      () => [OutcomeType],
      'What approval would do now, field by field. Empty if it is outdated or decided.',
    ),
  ),
});

export const ProposalConnection = connectionType('ChangeProposal', () => ProposalType);

export const ProposalPayload = objectType('ChangeProposalPayload', 'The result of proposing or deciding.', {
  proposal: optional(() => ProposalType, 'Null on a dry run of proposeChanges.'),
  ...PAYLOAD_FIELDS,
});

export const ProposalInput = inputType('ChangeProposalInput', 'How to record a proposal or a decision.', {
  reason: optional(() => String, 'Why. A rejection needs one.'),
  dryRun: optional(() => Boolean, 'Checks everything and reports the outcomes, but writes nothing.'),
  ...IDEMPOTENCY_KEY_ARG,
});
