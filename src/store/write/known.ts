import type { Entity } from '../../model/entity';
import type { Instant } from '../../time/instant';
import type { Timeline } from '../../time/timeline';
import type { RecordRow } from '../rows';
import type { Layout } from './carried';
import type { Change } from './change';
import type { RecordName, RecordState } from './record-state';

/** What planning may know: the commit's time, and the records as earlier changes have left them. */
export interface Known {
  readonly at: Instant;
  readonly workspace: { layoutOf(entity: Entity): Layout };
  state(record: RecordName): RecordState;
  /** The timeline that a merge is based on. */
  baseOf(change: Change): Timeline<RecordRow>;
}
