import { AnnalsEngine1797724800000 } from './1797724800000-engine';
import { AnnalsEngineProposals1797724800001 } from './1797724800001-proposals';
import { AnnalsEngineReadAudit1797724800002 } from './1797724800002-read-audit';
import { AnnalsEngineArchive1797724800003 } from './1797724800003-archive';

export const engineMigrations = [
  AnnalsEngine1797724800000,
  AnnalsEngineProposals1797724800001,
  AnnalsEngineReadAudit1797724800002,
  AnnalsEngineArchive1797724800003,
];
