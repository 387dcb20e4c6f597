import { startOfDay, type Instant } from '../time/instant';
import type { Content } from './content';
import type { Relation } from './entity';

/** The valid time at which a fresh pin chooses its version: the owner's effective date, or else `now`. */
export function pinTime({ effectiveAt }: Relation, owner: Content, now: Instant): Instant {
  const value = effectiveAt && (owner[effectiveAt.name] as string | null);
  if (!value) return now;
  return effectiveAt.type === 'date' ? startOfDay(value) : value;
}
