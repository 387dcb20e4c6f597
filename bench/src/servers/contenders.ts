import type { Database } from '../data/cluster';

export const FIELDS = 'key room startsAt notes doctor { key name phone } rate { key service amount }';

/** A server, and its wording of the shared operations. Aliases give every response the same shape. */
export interface Contender {
  readonly name: string;
  readonly command: readonly [script: string, ...args: string[]];
  readonly role: Exclude<keyof Database, 'name'>;
  readonly record: string;
  readonly page: string;
  readonly update: string;
  /** What goes before a key in `update`. */
  readonly idPrefix?: string;
}

export const ANNALS: Contender = {
  name: 'Annals',
  command: [require.resolve('./annals')],
  role: 'serverUrl',
  record: `query ($key: String!, $asOf: AsOf) { appointment(key: $key, asOf: $asOf) { ${FIELDS} } }`,
  page: `query ($room: Int!, $from: Instant!, $asOf: AsOf) {
    appointments(where: { room: { eq: $room }, startsAt: { gte: $from } }, orderBy: [{ startsAt: ASC }], first: 50, asOf: $asOf) { nodes { ${FIELDS} } } }`,
  update: `mutation ($id: ID!, $notes: String!) {
    updateAppointment(id: $id, patch: { notes: $notes }) { record { key notes } } }`,
  idPrefix: 'Appointment:',
};

export const UNCACHED: Contender = { ...ANNALS, command: [...ANNALS.command, '--no-cache'] };

const A_FIELDS = FIELDS.replace('doctor', 'doctor: doctorByDoctorKey').replace('rate', 'rate: rateByRateKey');

export const A: Contender = {
  name: 'A (PostGraphile)',
  command: [require.resolve('./postgraphile')],
  role: 'ownerUrl',
  record: `query ($key: String!) { appointment: appointmentByKey(key: $key) { ${A_FIELDS} } }`,
  page: `query ($room: Int!, $from: Datetime!) {
    appointments: allAppointments(condition: { room: $room, startsFrom: $from }, orderBy: [STARTS_AT_ASC, KEY_ASC], first: 50) { nodes { ${A_FIELDS} } } }`,
  update: `mutation ($id: String!, $notes: String!) {
    updateAppointment: updateAppointmentByKey(input: { key: $id, appointmentPatch: { notes: $notes } }) { record: appointment { key notes } } }`,
};

export const B: Contender = {
  name: 'B (Apollo)',
  command: [require.resolve('./apollo')],
  role: 'ownerUrl',
  record: `query ($key: String!, $asOf: Int) { appointment(key: $key, asOf: $asOf) { ${FIELDS} } }`,
  page: `query ($room: Int!, $from: DateTimeISO!, $asOf: Int) {
    appointments(room: $room, from: $from, first: 50, asOf: $asOf) { nodes { ${FIELDS} } } }`,
  update: `mutation ($id: String!, $notes: String!) {
    updateAppointment(key: $id, notes: $notes) { record { key notes } } }`,
};

export const C: Contender = { ...B, name: 'C (DISTINCT ON)', command: [...B.command, '--history'] };
