import { useApi } from '../support/api';

export interface Servers {
  urls: string[];
  /** Connects as the database's owner. */
  ownerUrl: string;
}

/** Each starts its servers for a model on one database, and gives them once the tests run. */
export const CONFIGURATIONS: Record<string, (entities: unknown[]) => () => Servers> = {
  'one server': (entities) => {
    const api = useApi({ entities });
    return () => ({ urls: [api.url], ownerUrl: api.database.ownerUrl });
  },
};

/** Shrinking takes minutes, so it is asked for: set PROPERTY_SHRINK=1. */
export const runs = (byDefault: number) => ({
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? byDefault),
  endOnFailure: !process.env.PROPERTY_SHRINK,
  includeErrorInReport: true,
});
