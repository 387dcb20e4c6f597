import type { Appointment, Doctor, Observation, Patient } from '../../src/clinic/entities';
import type { Input, Order, Patch, Where } from '../../src/index';

type Flagged = Doctor & { active: boolean; readonly computed: string };

export const patients: Input<Patient>[] = [
  { name: 'P' },
  { name: 'P', allergies: ['nuts'], address: 'home', email: null },
  // @ts-expect-error a required field is missing
  { email: 'e' },
  // @ts-expect-error a collection stores nothing
  { name: 'P', appointments: [] },
];
export const visit: Input<Appointment> = {
  startsAt: new Date(),
  doctor: 'a',
  referrer: { key: 'a', pin: true },
};
export const patches: Patch<Flagged>[] = [
  { phone: null, active: true },
  // @ts-expect-error a required field cannot be cleared
  { name: null },
  // @ts-expect-error the version is not a field
  { version: 2 },
  // @ts-expect-error a computed field stores nothing
  { computed: '' },
];
export const filters: Where<Observation>[] = [
  { missingReason: { in: ['UNKNOWN'] }, metadata: { hasKey: 'a' }, patientRef: { stale: true } },
  {
    not: {
      patient: {
        allergies: { has: 'a' },
        address: { country: { startsWith: 'U' } },
        careTeam: { some: { name: { eq: 'A' } } },
      },
    },
  },
  // @ts-expect-error there is no such value
  { missingReason: { eq: 'OTHER' } },
  // @ts-expect-error an enum is not text
  { missingReason: { startsWith: 'U' } },
  // @ts-expect-error the target has no such field
  { patient: { phone: { eq: '1' } } },
];
// @ts-expect-error booleans have no ranges
export const range: Where<Flagged> = { active: { gt: true } };
export const orders: Order<Observation>[] = [
  { kind: 'ASC' },
  { key: 'DESC' },
  // @ts-expect-error there is no such direction
  { kind: 'UP' },
  // @ts-expect-error a relation has no order
  { patient: 'ASC' },
  // @ts-expect-error JSON has no order
  { metadata: 'ASC' },
];
