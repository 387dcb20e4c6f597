import { AnnalsError, type Annals, type Session } from '../index';
import { DEMO_HISTORY, DEMO_TAG } from './demo-history';

export const DEMO_QUERY =
  '{ appointment(key: "checkup") { startsAt doctor { name phone } rate { amount } asBooked: doctor(revision: AS_WRITTEN) { phone } } }';

/**
 * Backfills the demo into the default space, unless that holds anything else. Each commit names its step,
 * so a load that was killed resumes, and processes that start together write each step once.
 */
export async function loadDemo(annals: Annals): Promise<void> {
  const session = annals.session();
  let done = await stepsDone(session);
  for (let step = DEMO_HISTORY[done]; step; step = DEMO_HISTORY[done]) {
    const { author, at, reason, write } = step;
    if (at > DEMO_TAG.asOf) await tagOnce(session);
    const failure = await write(annals.session({ author }), {
      at,
      reason,
      metadata: { demoStep: done + 1 },
    }).then(
      () => new Error(`The demo step "${reason}" wrote nothing.`),
      (error: unknown) => error as Error,
    );
    const before = done;
    done = await stepsDone(session);
    if (done === before) throw failure;
  }
}

async function stepsDone(session: Session): Promise<number> {
  const newest = await session.commitAt();
  if (!newest) return 0;
  return (newest.metadata as { demoStep?: number } | null)?.demoStep ?? DEMO_HISTORY.length;
}

async function tagOnce(session: Session): Promise<void> {
  try {
    await session.createTag(DEMO_TAG.name, DEMO_TAG);
  } catch (error) {
    if (!(error instanceof AnnalsError && error.code === 'ALREADY_EXISTS')) throw error;
  }
}
