import type { ChangeSet, Session } from '../../../dist/src';
import { COMMIT_SIZE, Draw, instantAt, RATES, VERSIONS } from './draw';
import { Appointment, Doctor, Rate, Tariff } from './model';

export const DEEP_KEY = 'deep';
export const SPAN_MINUTES = 60;
export const deepVersions = (scale: number): number => Math.round(100_000 * scale);
export const deepSpans = (scale: number): number => Math.round(10_000 * scale);

/** Writes one version of every record, in a random order, before the next version of any. */
export async function loadClinic(session: Session, scale: number): Promise<void> {
  const draw = new Draw(scale, 1);
  const writeAll = async (count: number, write: (changes: ChangeSet, key: string) => void): Promise<void> => {
    for (const keys of batches(draw.shuffledKeys(count))) {
      await session.commitChanges((changes) => {
        for (const key of keys) write(changes, key);
      });
    }
  };

  await writeAll(RATES, (changes, key) => changes.create(Rate, price(draw), { key }));
  for (let version = 1; version <= VERSIONS; version++) {
    console.error(`  version ${version} of ${VERSIONS}`);
    await writeAll(draw.doctors, (changes, key) =>
      changes.put(Doctor, key, { name: `Doctor ${key}`, phone: `555-${key}-${version}` }),
    );
    await writeAll(draw.appointments, (changes, key) =>
      version === 1
        ? changes.create(Appointment, draw.appointment(), { key })
        : changes.update(Appointment, key, { notes: draw.notes(), ...occasionalMove(draw) }),
    );
  }
}

/** Adds tariffs of one span, a tariff of very many, and an appointment with very many versions. */
export async function loadDeepRecords(session: Session, scale: number): Promise<void> {
  const draw = new Draw(scale / 10, 2);
  await session.commitChanges((changes) => {
    for (const key of draw.shuffledKeys(RATES)) {
      changes.create(Tariff, price(draw), { key, valid: { from: instantAt(0) } });
    }
  });
  await repeat(deepSpans(scale), (span) =>
    session.put(Tariff, DEEP_KEY, price(draw), {
      valid: { from: instantAt(span * SPAN_MINUTES), to: instantAt((span + 1) * SPAN_MINUTES) },
    }),
  );
  await session.create(Appointment, draw.appointment(), { key: DEEP_KEY });
  await repeat(deepVersions(scale) - 1, () => session.update(Appointment, DEEP_KEY, { notes: draw.notes() }));
}

function occasionalMove(draw: Draw): { room?: number; startsAt?: string } {
  if (draw.below(10) > 0) return {};
  return draw.below(2) === 0 ? { room: draw.room() } : { startsAt: draw.instant() };
}

function price(draw: Draw): { service: string; amount: string } {
  return { service: `Service ${draw.below(1e6)}`, amount: `${draw.below(500)}.50` };
}

/** A record gets one version a commit, so these are separate commits, sent together to share transactions. */
async function repeat(count: number, write: (index: number) => Promise<unknown>): Promise<void> {
  for (const batch of batches([...Array(count).keys()])) await Promise.all(batch.map(write));
}

function* batches<T>(items: readonly T[]): Generator<T[]> {
  for (let start = 0; start < items.length; start += COMMIT_SIZE)
    yield items.slice(start, start + COMMIT_SIZE);
}
