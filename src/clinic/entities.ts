import { IsEmail, Length } from 'class-validator';
import {
  Follows,
  Pinned,
  Reverse,
  Selective,
  Stored,
  Through,
  VersionedEntity,
  VersionedRecord,
  type Collection,
  type Defaulted,
  type Json,
  type Reference,
} from '../index';

@VersionedEntity({ description: 'A clinician.' })
export class Doctor extends VersionedRecord {
  @Stored('text', { index: true, description: 'The full name.' })
  name!: string;

  @Stored('text', { nullable: true, unique: true, description: 'Unique among current doctors.' })
  email!: string | null;

  @Stored('text', { nullable: true, description: 'The number that patients call.' })
  phone!: string | null;

  @Stored('text', { nullable: true, index: true, description: 'The field of medicine.' })
  specialty!: string | null;

  @Reverse(() => Appointment, 'doctor', { description: 'The appointments with this doctor.' })
  appointments!: Collection<Appointment>;

  @Through(() => CareTeamMember, 'doctor', 'patient', { description: 'The patients in their care.' })
  patients!: Collection<Patient>;
}

@VersionedEntity({ description: 'Where someone lives.' })
export class Address extends VersionedRecord {
  @Stored('text', { description: 'The street and number.' })
  street!: string;

  @Stored('text', { index: true, description: 'The city or town.' })
  city!: string;

  @Stored('text', { nullable: true, description: 'The postal code.' })
  postalCode!: string | null;

  @Stored('text', { default: 'US', description: 'The ISO 3166 two-letter code.' })
  @Length(2, 2)
  country!: Defaulted<string>;

  @Reverse(() => Patient, 'address', { description: 'The patients who live here.' })
  residents!: Collection<Patient>;
}

@VersionedEntity({ description: "Someone in the clinic's care." })
export class Patient extends VersionedRecord {
  @Stored('text', { index: true, description: 'The full name.' })
  name!: string;

  @Stored('date', { nullable: true, description: 'The date of birth.' })
  birthDate!: string | null;

  @Stored('text', { nullable: true, description: 'Where reminders go.' })
  @IsEmail()
  email!: string | null;

  @Stored('text[]', { default: [], description: 'Known allergies.' })
  allergies!: Defaulted<string[]>;

  @Stored('text', { nullable: true, roles: ['clinician'], description: 'What they are being treated for.' })
  diagnosis!: string | null;

  @Follows(() => Address, { nullable: true, description: 'Their home.' })
  address!: Reference<Address> | null;

  @Reverse(() => Appointment, 'patient', { description: 'Their appointments.' })
  appointments!: Collection<Appointment>;

  @Reverse(() => Observation, 'patient', { description: 'What has been measured or noted about them.' })
  observations!: Collection<Observation>;

  @Through(() => CareTeamMember, 'patient', 'doctor', { description: 'The doctors who care for them.' })
  careTeam!: Collection<Doctor>;
}

@VersionedEntity({
  description: "A doctor's place in a patient's care team.",
  unique: [['doctor', 'patient']],
})
export class CareTeamMember extends VersionedRecord {
  @Follows(() => Doctor, { description: 'Who gives the care.' })
  doctor!: Reference<Doctor>;

  @Follows(() => Patient, { description: 'Who receives it.' })
  patient!: Reference<Patient>;

  @Stored('text', { nullable: true, description: 'Such as "primary" or "consulting".' })
  role!: string | null;
}

@VersionedEntity({ description: 'The price of a service over time.', validTime: true })
export class BillingRate extends VersionedRecord {
  @Stored('text', { index: true, description: 'What is charged for.' })
  service!: string;

  @Stored('decimal', { description: 'The price.' })
  amount!: string;

  @Stored('text', { default: 'USD', description: 'The ISO 4217 code.' })
  currency!: Defaulted<string>;
}

@VersionedEntity({ description: 'A visit to a doctor.' })
export class Appointment extends VersionedRecord {
  @Stored('instant', { index: true, description: 'When it begins.' })
  startsAt!: string;

  @Stored('text', { nullable: true, description: 'What it is about.' })
  notes!: string | null;

  @Follows(() => Doctor, { description: 'Who is seen.' })
  doctor!: Reference<Doctor>;

  @Follows(() => Patient, { nullable: true, description: 'Who comes.' })
  patient!: Reference<Patient> | null;

  @Pinned(() => BillingRate, { nullable: true, effectiveAt: 'startsAt', description: 'What it costs.' })
  rate!: Reference<BillingRate> | null;

  @Selective(() => Doctor, { nullable: true, description: 'Who sent the patient.' })
  referrer!: Reference<Doctor> | null;
}

const MISSING_REASONS = ['NOT_ASKED', 'DECLINED', 'NOT_PERFORMED', 'UNKNOWN'] as const;

@VersionedEntity({ description: 'Something that holds for a patient over a period.', validTime: true })
export class Observation extends VersionedRecord {
  @Follows(() => Patient, { description: 'Whom it is about.' })
  patient!: Reference<Patient>;

  @Stored('text', { index: true, description: 'What was observed, such as "weight".' })
  kind!: string;

  @Stored('decimal', { nullable: true, description: 'The result.' })
  value!: string | null;

  @Stored('text', { nullable: true, description: "The result's unit." })
  unit!: string | null;

  @Stored('json', { nullable: true, description: 'How it was obtained.' })
  metadata!: Json;

  @Stored('enum', {
    values: MISSING_REASONS,
    enumName: 'MissingReason',
    nullable: true,
    description: 'Why there is no value.',
  })
  missingReason!: (typeof MISSING_REASONS)[number] | null;
}

export const clinicEntities = [
  Doctor,
  Address,
  Patient,
  CareTeamMember,
  BillingRate,
  Appointment,
  Observation,
];
