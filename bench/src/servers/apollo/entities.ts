import 'reflect-metadata';
import { Field, Int, ObjectType } from 'type-graphql';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@ObjectType()
@Entity({ schema: 'plain' })
export class Doctor {
  @Field(() => String) @PrimaryColumn('text') key!: string;
  @Field(() => String) @Column('text') name!: string;
  @Field(() => String) @Column('text') phone!: string;
}

@ObjectType()
@Entity({ schema: 'plain' })
export class Rate {
  @Field(() => String) @PrimaryColumn('text') key!: string;
  @Field(() => String) @Column('text') service!: string;
  @Field(() => String) @Column('numeric') amount!: string;
}

@ObjectType()
@Entity({ schema: 'plain' })
export class Appointment {
  @Field(() => String) @PrimaryColumn('text') key!: string;
  @Field(() => Int) @Column('int') room!: number;
  @Field(() => Date) @Column('timestamptz', { name: 'starts_at' }) startsAt!: Date;
  @Field(() => String) @Column('text') notes!: string;
  @Column('text', { name: 'doctor_key' }) doctorKey!: string;
  @Column('text', { name: 'rate_key' }) rateKey!: string;
  /** The commit that it was read at, if in the past. */
  asOf?: number;
}
