import {
  Arg,
  Ctx,
  Field,
  FieldResolver,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import type { Context } from './context';
import { Appointment, Doctor, Rate } from './entities';

@ObjectType()
class AppointmentPage {
  @Field(() => [Appointment]) nodes!: Appointment[];
}

@ObjectType()
class AppointmentPayload {
  @Field(() => Appointment, { nullable: true }) record!: Appointment | undefined;
}

@Resolver(() => Appointment)
export class AppointmentResolver {
  @Query(() => Appointment, { nullable: true })
  appointment(
    @Ctx() { tables }: Context,
    @Arg('key', () => String) key: string,
    @Arg('asOf', () => Int, { nullable: true }) asOf?: number,
  ): Promise<Appointment | null> {
    return tables.appointment(key, asOf);
  }

  @Query(() => AppointmentPage)
  async appointments(
    @Ctx() { tables }: Context,
    @Arg('room', () => Int) room: number,
    @Arg('from', () => Date) from: Date,
    @Arg('first', () => Int) first: number,
    @Arg('asOf', () => Int, { nullable: true }) asOf?: number,
  ): Promise<AppointmentPage> {
    return { nodes: await tables.page(room, from, first, asOf) };
  }

  @Mutation(() => AppointmentPayload)
  async updateAppointment(
    @Ctx() { tables }: Context,
    @Arg('key', () => String) key: string,
    @Arg('notes', () => String) notes: string,
  ): Promise<AppointmentPayload> {
    return { record: await tables.update(key, notes) };
  }

  @FieldResolver(() => Doctor)
  doctor(@Root() { doctorKey, asOf }: Appointment, @Ctx() context: Context): Promise<Doctor | undefined> {
    return context.doctors(asOf).load(doctorKey);
  }

  @FieldResolver(() => Rate)
  rate(@Root() { rateKey }: Appointment, @Ctx() { rates }: Context): Promise<Rate | undefined> {
    return rates.load(rateKey);
  }
}
