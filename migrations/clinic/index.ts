import { Clinic1797724800001 } from './1797724800001-clinic';

export const clinicMigrations = [Clinic1797724800001];
