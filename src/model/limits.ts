import { AnnalsError, SetupError } from './errors';
import { suggest } from './suggest';

/** Each default lies above real use. */
export const DEFAULT_LIMITS = {
  /** Bytes in a request body. */
  bodyBytes: 16 * 1024 * 1024,
  /** Lexical tokens in a GraphQL document, with its fragments written out. */
  tokens: 1_000_000,
  /** Levels of selection in an operation. */
  depth: 20,
  /** Aliases in an operation. */
  aliases: 1000,
  /** Fields that an operation could resolve. Page sizes multiply. */
  cost: 1_000_000,
  /** Items in a page. */
  pageSize: 1000,
  /** Levels of `and`, `or`, `not` and relations in a filter. */
  filterDepth: 16,
  /** Levels of objects and arrays in a JSON value. */
  jsonDepth: 64,
  /** Changes in a commit, but for an import. */
  changes: 50_000,
  /** Milliseconds that one SQL statement may run. */
  statementMs: 30_000,
  /** Milliseconds that a writer may sit idle while it holds a space's lock. */
  idleWriterMs: 10_000,
  /** Writes that may wait in one process. */
  queuedWrites: 10_000,
  /** Requests that one caller may send to one process in a second. */
  requestsPerSecond: 20_000,
  /** Subscriptions that one socket may have open. */
  subscriptions: 200,
  /** Bytes that may wait to be sent on one socket. */
  socketBufferBytes: 64 * 1024 * 1024,
  /** Milliseconds between pings, and so the time that a socket has to answer one. */
  socketPingMs: 30_000,
};

export type Limits = Readonly<typeof DEFAULT_LIMITS>;

/** These bound recursion, so a higher setting could overflow the stack. */
export const HIGHEST = { depth: 100, filterDepth: 100, jsonDepth: 256 };

export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const names = Object.keys(DEFAULT_LIMITS);
  const set = Object.entries<number | undefined>(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of set) {
    if (!names.includes(name)) throw new SetupError(`There is no limit "${name}". ${suggest(name, names)}`);
    if (!Number.isSafeInteger(value) || value! < 1)
      throw new SetupError(`Set the limit ${name} to a whole number from 1.`);
  }
  for (const [name, highest] of Object.entries(HIGHEST)) {
    if ((given[name as keyof Limits] ?? 0) > highest)
      throw new SetupError(`Set the limit ${name} to at most ${highest}.`);
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(set) };
}

export function limitExceeded(limits: Limits, limit: keyof Limits, remedy: string): AnnalsError {
  return new AnnalsError(
    'LIMIT_EXCEEDED',
    `This is past the limit ${limit}, which is ${limits[limit]}. ${remedy}`,
    { limit },
  );
}
