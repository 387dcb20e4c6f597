import { ForwardOnly } from './forward-only';

export class AnnalsEngineProposals1797724800001 extends ForwardOnly {
  async up(): Promise<void> {}
}
