import { ID, Int } from 'type-graphql';
import { DEFAULT_PAGE_SIZE } from '../store/read/window';
import { optional, required, type Slots } from './define';
import { AsOfScalar, InstantScalar } from './scalars';

// Arguments that many fields share.

export const ID_ARG: Slots = { id: required(() => ID, 'A live id or a view id.') };

export const AS_OF_ARG: Slots = {
  asOf: optional(() => AsOfScalar, 'The point in history to read at. By default, the newest commit.'),
};

export const TIME_ARGS: Slots = {
  ...AS_OF_ARG,
  validAt: optional(() => InstantScalar, 'The valid time to read at. By default now, or the time of asOf.'),
};

export const READ_ARGS: Slots = {
  ...TIME_ARGS,
  version: optional(() => Int, 'One version, seen from its own commit unless asOf says otherwise.'),
};

export const PAGE_ARGS: Slots = {
  first: optional(() => Int, `How many to take from the start; ${DEFAULT_PAGE_SIZE} by default.`),
  after: optional(() => String, 'Starts after this cursor.'),
  last: optional(() => Int, 'How many to take from the end.'),
  before: optional(() => String, 'Ends before this cursor.'),
};
