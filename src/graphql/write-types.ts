import { ID, Int } from 'type-graphql';
import { inputType, objectType, optional, required, type Slots } from './define';
import { CommitType, FieldChangeType, OUTLINE_FIELDS } from './history-types';
import { InstantScalar, JsonScalar } from './scalars';

export const IDEMPOTENCY_KEY_ARG: Slots = {
  idempotencyKey: optional(
    () => String,
    "Makes the write safe to retry: a repeat writes nothing, and gives the first attempt's result. Use a random UUID.",
  ),
};

export const CommitInput = inputType('CommitInput', 'How to commit a write.', {
  reason: optional(() => String, 'Why the change is made.'),
  metadata: optional(() => JsonScalar, 'Any JSON to keep with the commit.'),
  dryRun: optional(() => Boolean, 'Checks everything and reports the outcomes, but writes nothing.'),
  at: optional(
    () => InstantScalar,
    "Backfill: the commit's time, while the space holds only backfilled commits.",
  ),
  ...IDEMPOTENCY_KEY_ARG,
});

export const COMMIT_ARG: Slots = { commit: optional(() => CommitInput, 'The reason, and other options.') };

const PeriodInput = inputType('PeriodInput', 'The half-open period that a write covers.', {
  from: optional(() => InstantScalar, "Its first instant; by default the commit's time."),
  to: optional(() => InstantScalar, 'The first instant after it; by default no end.'),
});

export function validArg(byDefault = "from the commit's time, without end"): Slots {
  return { valid: optional(() => PeriodInput, `The period to write; by default ${byDefault}.`) };
}

export const EXPECTED_VERSION_ARG: Slots = {
  expectedVersion: optional(
    () => Int,
    "Writes only if this is the record's highest version; 0 if it must not exist.",
  ),
};

export const MERGE_ARG: Slots = {
  merge: optional(
    () => Boolean,
    'Takes expectedVersion, or the view id, as the base, and applies unless the patched fields have changed since.',
  ),
};

export const ReferenceInput = inputType('ReferenceInput', 'The target of a relation.', {
  id: required(() => ID, 'Its id. Where the relation can pin, a view id also names the version.'),
  version: optional(() => Int, 'The version to pin; by default the current one, or the one in force.'),
  pin: optional(() => Boolean, 'For a selective relation: whether to pin. By default, only with a version.'),
  allowStale: optional(() => Boolean, 'Accepts a version that a fresh pin would not take.'),
});

export const OutcomeType = objectType(
  'Outcome',
  'A version that a write added, or that a dry run would add.',
  {
    ...OUTLINE_FIELDS,
    changes: required(() => [FieldChangeType], 'The fields that it changes.'),
  },
);

export const PAYLOAD_FIELDS: Slots = {
  commit: optional(() => CommitType, 'Null when nothing changed, and on a dry run.'),
  outcomes: required(() => [OutcomeType], 'One for each version, in the order of writing.'),
};

export const CommitPayload = objectType(
  'CommitPayload',
  'The result of a write to any records.',
  PAYLOAD_FIELDS,
);
