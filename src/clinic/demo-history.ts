import type { ChangeSet, Session } from '../index';
import { Address, Appointment, BillingRate, CareTeamMember, Doctor, Observation, Patient } from './entities';

interface Step {
  readonly at: string;
  readonly author: string;
  readonly reason: string;
  readonly write: (
    session: Session,
    commit: { at: string; reason: string; metadata: unknown },
  ) => Promise<unknown>;
}

function step(day: string, author: string, reason: string, collect: (changes: ChangeSet) => void): Step {
  return {
    at: `${day}T09:00:00Z`,
    author,
    reason,
    write: (session, commit) => session.commitChanges(collect, commit),
  };
}

/** Keeps the scheduled change and its appointments in the future, whenever the demo is loaded. */
const NEXT_YEAR = new Date().getUTCFullYear() + 1;

export const DEMO_TAG = { name: 'q1-close', asOf: '2025-03-31T23:59:59Z' };

/** An invented clinic's first half of 2025, one commit a step. */
export const DEMO_HISTORY: readonly Step[] = [
  step('2025-01-01', 'admin', 'Open the clinic', (changes) => {
    changes.put(Doctor, 'grey', {
      name: 'Miriam Grey',
      email: 'grey@clinic.example',
      phone: '555-0100',
      specialty: 'General practice',
    });
    changes.put(Doctor, 'okafor', {
      name: 'Chidi Okafor',
      email: 'okafor@clinic.example',
      phone: '555-0101',
      specialty: 'Cardiology',
    });
    changes.put(Doctor, 'lindqvist', { name: 'Åsa Lindqvist', phone: '555-0102', specialty: 'Dermatology' });
    const valid = { from: '2025-01-01T00:00:00Z' };
    changes.put(BillingRate, 'consultation', { service: 'Consultation', amount: '100.00' }, { valid });
    changes.put(BillingRate, 'ecg', { service: 'Electrocardiogram', amount: '75.00' }, { valid });
  }),
  step('2025-01-13', 'reception', 'Register two patients', (changes) => {
    changes.put(Address, 'elm', { street: '12 Elm Street', city: 'Springfield', postalCode: '01101' });
    changes.put(Patient, 'ana', {
      name: 'Ana Ruiz',
      birthDate: '1984-05-17',
      allergies: ['penicillin'],
      address: 'elm',
    });
    changes.put(Patient, 'tom', { name: 'Tom Ruiz', birthDate: '1981-11-02', address: 'elm' });
    changes.put(CareTeamMember, 'grey-ana', { doctor: 'grey', patient: 'ana', role: 'primary' });
    changes.put(CareTeamMember, 'grey-tom', { doctor: 'grey', patient: 'tom', role: 'primary' });
  }),
  step('2025-01-20', 'reception', 'Book a check-up', (changes) => {
    changes.put(Appointment, 'checkup', {
      startsAt: '2025-02-03T10:00:00Z',
      notes: 'Yearly check-up',
      doctor: 'grey',
      patient: 'ana',
      rate: 'consultation',
    });
  }),
  step('2025-02-03', 'grey', 'Record the check-up, and refer to cardiology', (changes) => {
    changes.put(Observation, 'ana-weight', {
      patient: 'ana',
      kind: 'weight',
      value: '86.2',
      unit: 'kg',
      metadata: { scale: 'room 2' },
    });
    changes.put(Observation, 'ana-smoking', {
      patient: 'ana',
      kind: 'cigarettes a day',
      missingReason: 'DECLINED',
    });
    changes.update(Patient, 'ana', { diagnosis: 'Suspected arrhythmia' });
    changes.put(CareTeamMember, 'okafor-ana', { doctor: 'okafor', patient: 'ana', role: 'consulting' });
    changes.put(Appointment, 'heart', {
      startsAt: '2025-02-25T14:00:00Z',
      doctor: 'okafor',
      patient: 'ana',
      rate: 'consultation',
      referrer: { key: 'grey', pin: true },
    });
  }),
  step('2025-02-10', 'grey', 'Correct swapped digits', (changes) => {
    changes.update(Observation, 'ana-weight', { value: '68.2' }, { valid: { from: '2025-02-03T00:00:00Z' } });
  }),
  step('2025-03-15', 'billing', 'Record the February price rise', (changes) => {
    changes.update(
      BillingRate,
      'consultation',
      { amount: '110.00' },
      { valid: { from: '2025-02-15T00:00:00Z' } },
    );
  }),
  step('2025-04-07', 'admin', 'Move to the new wing', (changes) => {
    changes.update(Doctor, 'grey', { phone: '555-0199' });
  }),
  step('2025-05-05', 'reception', 'The Ruiz family has moved', (changes) => {
    changes.update(Address, 'elm', { street: '4 Harbor Road', city: 'Salem', postalCode: '01970' });
  }),
  step('2025-06-02', 'admin', 'Dr Lindqvist has left', (changes) => {
    changes.delete(Doctor, 'lindqvist');
  }),
  step('2025-06-09', 'billing', 'Bill in euros', (changes) => {
    changes.update(BillingRate, 'ecg', { currency: 'EUR' });
  }),
  {
    at: '2025-06-09T11:30:00Z',
    author: 'billing',
    reason: 'That was meant for another clinic',
    write: async (session, commit) => session.revertCommit((await session.commitAt())!.number, commit),
  },
  step('2025-06-16', 'reception', 'Book the follow-ups', (changes) => {
    for (const month of ['06', '09', '12']) {
      const startsAt = `${NEXT_YEAR}-${month}-10T14:00:00Z`;
      changes.put(Appointment, `follow-up-${month}`, {
        startsAt,
        doctor: 'okafor',
        patient: 'ana',
        rate: 'ecg',
        referrer: 'grey',
      });
    }
  }),
  step('2025-06-23', 'billing', 'Schedule a price rise', (changes) => {
    changes.update(
      BillingRate,
      'ecg',
      { amount: '82.50' },
      { valid: { from: `${NEXT_YEAR}-07-01T00:00:00Z` } },
    );
  }),
];
