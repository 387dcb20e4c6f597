import { ForwardOnly } from './forward-only';

export class AnnalsEngineArchive1797724800003 extends ForwardOnly {
  async up(): Promise<void> {}
}
