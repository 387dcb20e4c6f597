import { Appointment, Doctor, Patient } from '../../src/clinic/entities';
import { useApi } from '../support/api';

const api = useApi();
const startsAt = new Date('2025-01-01T00:00:00Z');

test('a session writes and reads without HTTP', async () => {
  const session = api.annals.session({ author: 'ann' });
  await session.commitChanges((changes) => {
    changes.put(Appointment, 'v', { startsAt, doctor: changes.create(Doctor, { name: 'A' }, { key: 'a' }) });
  });
  const { outcomes, commit } = await session.update(Doctor, 'a', { name: 'B' });
  expect([commit.author, outcomes[0].changes]).toEqual(['ann', [{ field: 'name', before: 'A', after: 'B' }]]);
  expect((await (await session.get(Appointment, 'v', { asOf: 1 })).doctor.load()).name).toBe('A');
  expect((await session.list(Doctor, { where: { name: { eq: 'B' } } })).nodes[0]).toBeInstanceOf(Doctor);
  expect((await session.history('Doctor:a')).nodes).toHaveLength(2);
});

test('a record that was read names a target, of its own entity only', async () => {
  const { session } = api.space();
  const { record: doctor } = await session.put(Doctor, 'a', { name: 'A' });
  const { record: patient } = await session.put(Patient, 'a', { name: 'P' });
  const { record } = await session.create(Appointment, { startsAt, doctor, referrer: doctor });
  expect([record.doctor.pinnedVersion, record.referrer.pinnedVersion]).toEqual([null, 1]);
  await expect(session.create(Appointment, { startsAt, doctor: patient })).rejects.toThrow(
    'expected a record of Doctor, not of Patient',
  );
});

test('misuse is refused with its remedy, and writes nothing', async () => {
  const { session } = api.space();
  await expect(session.create(Doctor, { nme: 'A' } as any)).rejects.toThrow('Did you mean "name"?');
  await expect(session.create(Doctor, {} as any)).rejects.toThrow('Doctor.name is required');
  await expect(session.create(Appointment, { startsAt: new Date(NaN), doctor: 'a' })).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
  });
  await expect(
    session.commitChanges((changes) => Promise.resolve(changes.create(Doctor, { name: 'A' }))),
  ).rejects.toThrow('synchronous');
  expect(await session.commitAt()).toBeNull();
});
