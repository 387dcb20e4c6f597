import { Follows, Pinned, Stored, VersionedEntity, VersionedRecord, type Reference } from '../../../dist/src';

@VersionedEntity()
export class Doctor extends VersionedRecord {
  @Stored('text') name!: string;
  @Stored('text') phone!: string;
}

@VersionedEntity()
export class Rate extends VersionedRecord {
  @Stored('text') service!: string;
  @Stored('decimal') amount!: string;
}

/** A rate with valid time. */
@VersionedEntity({ validTime: true })
export class Tariff extends VersionedRecord {
  @Stored('text') service!: string;
  @Stored('decimal') amount!: string;
}

@VersionedEntity({ indexes: [['room', 'startsAt']] })
export class Appointment extends VersionedRecord {
  @Stored('int') room!: number;
  @Stored('instant') startsAt!: string;
  @Stored('text') notes!: string;
  @Follows(() => Doctor) doctor!: Reference<Doctor>;
  @Pinned(() => Rate) rate!: Reference<Rate>;
}

/** The narrow entity, for import and export. */
@VersionedEntity()
export class Reading extends VersionedRecord {
  @Stored('int') value!: number;
}

export const entities = [Doctor, Rate, Tariff, Appointment, Reading];
