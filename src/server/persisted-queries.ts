import type { PersistedQueryOptions } from '@apollo/server';
import { LRUCache } from 'lru-cache';

const MAX_QUERIES = 1000;
const MAX_CHARACTERS = 8_000_000;

/** Apollo Server's own cache bounds only the text, so millions of tiny queries would fit in it. */
export function persistedQueries(): PersistedQueryOptions {
  const queries = new LRUCache<string, string>({
    max: MAX_QUERIES,
    maxSize: MAX_CHARACTERS,
    sizeCalculation: (query) => query.length,
  });
  return {
    cache: {
      get: (hash) => Promise.resolve(queries.get(hash)),
      set: (hash, query) => {
        queries.set(hash, query);
        return Promise.resolve();
      },
      delete: (hash) => Promise.resolve(queries.delete(hash)),
    },
  };
}
