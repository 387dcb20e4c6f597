import {
  Follows,
  Pinned,
  Reverse,
  Stored,
  VersionedEntity,
  VersionedRecord,
  type Collection,
  type Reference,
} from '../../../src/index';

@VersionedEntity({ validTime: true })
class Rate extends VersionedRecord {
  @Stored('text', { nullable: true, unique: true }) code!: string | null;
  @Stored('int') amount!: number;
  @Reverse(() => Offer, 'rate') offers!: Collection<Offer>;
}

@VersionedEntity({ validTime: true })
class Offer extends VersionedRecord {
  @Stored('int') amount!: number;
  @Follows(() => Rate, { nullable: true }) rate!: Reference<Rate> | null;
}

@VersionedEntity()
class Visit extends VersionedRecord {
  @Stored('instant') startsAt!: string;
  @Follows(() => Rate, { nullable: true }) rate!: Reference<Rate> | null;
  @Pinned(() => Rate, { nullable: true, effectiveAt: 'startsAt' }) billed!: Reference<Rate> | null;
  @Pinned(() => Rate, { nullable: true }) quoted!: Reference<Rate> | null;
}

export const entities = [Rate, Offer, Visit];
