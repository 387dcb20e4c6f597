import { AnnalsEngine1797724800000 } from './1797724800000-engine';

export const engineMigrations = [AnnalsEngine1797724800000];
