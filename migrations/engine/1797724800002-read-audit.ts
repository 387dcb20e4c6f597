import { ForwardOnly } from './forward-only';

export class AnnalsEngineReadAudit1797724800002 extends ForwardOnly {
  async up(): Promise<void> {}
}
