import { checkFollowers } from './check-followers';
import { checkTargets } from './check-targets';
import { checkUnique } from './check-unique';
import type { Draft } from './draft';

/** These hold at the end of a commit, not after each change, so records can swap a value or follow each other. */
export async function checkConstraints(draft: Draft): Promise<void> {
  await checkFollowers(draft);
  await checkTargets(draft);
  await checkUnique(draft);
}
