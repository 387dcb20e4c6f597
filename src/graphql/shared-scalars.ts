import {
  AsOfScalar,
  BigIntScalar,
  CommitNumberScalar,
  DateScalar,
  DecimalScalar,
  InstantScalar,
  JsonScalar,
  UuidScalar,
} from './scalars';

/** For fields of your own, by GraphQL name. A schema may hold only one type of each name. */
export const annalsScalars = {
  AsOf: AsOfScalar,
  BigInt: BigIntScalar,
  CommitNumber: CommitNumberScalar,
  Date: DateScalar,
  Decimal: DecimalScalar,
  Instant: InstantScalar,
  JSON: JsonScalar,
  UUID: UuidScalar,
} as const;
