import { Appointment, BillingRate, CareTeamMember, Doctor, Patient } from '../../../src/clinic/entities';
import type { Api } from '../../support/api';

export const keys = (page: any) => page.nodes.map((node: any) => node.key);

/** The time of commit `number` in the story. */
export const timeOf = (number: number) => `2025-01-0${number}T00:00:00.123456Z`;

/**
 * 1. Doctors grey, house and yang (phone "old"), patients ann and bob, a rate of 100; grey cares for ann.
 * 2. Appointment "pins" with grey pins the rate and its referrer house; "follows" with yang follows house.
 * 3. grey's and house's phones become "new", and the rate 150.
 * 4. "follows" moves to grey, yang is deleted, and grey cares for bob instead of ann.
 */
export async function story(api: Api) {
  const space = api.space();
  const valid = { from: '2020-01-01T00:00:00Z' };
  const startsAt = '2025-06-01T09:00:00Z';
  const steps: ((changes: any) => void)[] = [
    (changes) => {
      for (const key of ['grey', 'house', 'yang']) changes.put(Doctor, key, { name: key, phone: 'old' });
      for (const key of ['ann', 'bob']) changes.put(Patient, key, { name: key });
      changes.put(BillingRate, 'visit', { service: 'visit', amount: '100' }, { valid });
      changes.put(CareTeamMember, 'link', { doctor: { key: 'grey' }, patient: { key: 'ann' } });
    },
    (changes) => {
      const referrer = { key: 'house' };
      changes.put(Appointment, 'pins', {
        startsAt,
        doctor: { key: 'grey' },
        rate: { key: 'visit' },
        referrer: { ...referrer, pin: true },
      });
      changes.put(Appointment, 'follows', { startsAt, doctor: { key: 'yang' }, referrer });
    },
    (changes) => {
      for (const key of ['grey', 'house']) changes.update(Doctor, key, { phone: 'new' });
      changes.put(BillingRate, 'visit', { service: 'visit', amount: '150' }, { valid });
    },
    (changes) => {
      changes.update(Appointment, 'follows', { doctor: { key: 'grey' } });
      changes.delete(Doctor, 'yang');
      changes.update(CareTeamMember, 'link', { patient: { key: 'bob' } });
    },
  ];
  for (const [index, step] of steps.entries())
    await space.session.commitChanges(step, { at: timeOf(index + 1) });
  return space;
}

export type Story = Awaited<ReturnType<typeof story>>;
