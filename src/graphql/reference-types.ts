import { ID, Int } from 'type-graphql';
import type { Reference } from '../library/records';
import { enumType, inputType, objectType, optional, required, resolved } from './define';
import { StringFilter } from './value-types';

export const RevisionChoiceEnum = enumType(
  'RevisionChoice',
  'Which version of its target a relation shows.',
  {
    DECLARED: 'The pinned version if there is one, else the latest. This is the default.',
    LATEST: "The target at the reader's viewpoint, even through a pin.",
    AS_WRITTEN: 'The target as it stood when this version of the owner was committed.',
  },
);

/** A reference reads the same wherever its owner does, so the owner's id and the relation identify it. */
export interface OwnedReference {
  readonly id: string;
  readonly key: string;
  readonly pinnedVersion: number | null;
  readonly reference: Reference<unknown>;
}

export const ReferenceType = objectType('Reference', 'What a relation stores.', {
  id: required(() => ID, "Identifies this reference in a client's cache. It is not the target's id."),
  key: required(() => String, "The target's key."),
  pinnedVersion: optional(() => Int, 'The pinned version; null when it follows the latest.'),
  stale: resolved(
    required(() => Boolean, 'Whether pinning afresh would choose another version.'),
    {},
    ({ reference }: OwnedReference) => reference.isStale(),
  ),
});

export const ReferenceFilter = inputType('ReferenceFilter', 'Conditions on what a relation stores.', {
  key: optional(() => StringFilter, "The target's key."),
  isNull: optional(() => Boolean, 'Whether it refers to nothing.'),
  pinned: optional(() => Boolean, 'Whether it pins a version.'),
  stale: optional(() => Boolean, 'Whether pinning afresh would choose another version.'),
});
