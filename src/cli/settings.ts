import { resolve } from 'node:path';
import type { AnnalsOptions } from '../library/annals';
import { SetupError } from '../model/errors';
import { DEFAULT_LIMITS, type Limits } from '../model/limits';
import { suggest } from '../model/suggest';
import { LOG_LEVELS } from '../server/logger';
import { checkServeOptions, type ServeOptions } from '../server/serve-options';
import { checkUrl } from '../store/connect';
import { Environment } from './environment';

export interface Settings {
  /** Unset, the embedded database is used. */
  readonly databaseUrl: string | undefined;
  /** The owner's URL, for migrations, where `databaseUrl` is that of a role with fewer rights. */
  readonly ownerUrl: string | undefined;
  readonly dataDir: string;
  readonly demo: boolean;
  readonly logLevel: string | undefined;
  readonly limits: Partial<Limits>;
  readonly store: Pick<AnnalsOptions, 'cacheBytes' | 'poolSize' | 'preparedStatements' | 'replicaUrls'>;
  readonly server: ServeOptions;
}

const LIMIT_PREFIX = 'ANNALS_LIMIT_';
/** The most that Node's timers and PostgreSQL's timeouts can hold. */
const MAX_INTEGER = 2 ** 31 - 1;

/** Refuses a bad setting here, before a database is started or migrated. */
export function readSettings(variables: NodeJS.ProcessEnv): Settings {
  const env = new Environment(variables);
  return {
    databaseUrl: env.text('DATABASE_URL'),
    ownerUrl: env.text('ANNALS_OWNER_URL'),
    dataDir: resolve(env.text('ANNALS_DATA_DIR') ?? '.annals'),
    demo: env.flag('ANNALS_DEMO') ?? true,
    logLevel: env.choice('ANNALS_LOG_LEVEL', LOG_LEVELS),
    limits: readLimits(env),
    store: readStoreOptions(env),
    server: readServeOptions(env),
  };
}

function readStoreOptions(env: Environment): Settings['store'] {
  const replicaUrls = env.list('ANNALS_REPLICA_URLS');
  for (const url of replicaUrls ?? []) checkUrl(url, 'A URL in ANNALS_REPLICA_URLS');
  return {
    replicaUrls,
    cacheBytes: env.integer('ANNALS_CACHE_BYTES', 0, Number.MAX_SAFE_INTEGER),
    poolSize: env.integer('ANNALS_POOL_SIZE', 1, MAX_INTEGER),
    preparedStatements: env.flag('ANNALS_PREPARED_STATEMENTS'),
  };
}

function readServeOptions(env: Environment): ServeOptions {
  const jwt = {
    secret: env.text('ANNALS_JWT_SECRET'),
    jwksUrl: env.text('ANNALS_JWKS_URL'),
    issuer: env.text('ANNALS_JWT_ISSUER'),
    audience: env.text('ANNALS_JWT_AUDIENCE'),
  };
  const options = {
    port: env.integer('PORT', 0, 65535),
    host: env.text('HOST'),
    jwt: Object.values(jwt).some(Boolean) ? jwt : undefined,
    allowUnauthenticatedNetworkAccess: env.flag('ANNALS_ALLOW_UNAUTHENTICATED_NETWORK_ACCESS'),
    corsOrigins: env.list('ANNALS_CORS_ORIGINS')?.filter((origin) => origin !== 'none'),
    historyBrowser: env.flag('ANNALS_HISTORY_BROWSER'),
    drainMs: env.integer('ANNALS_DRAIN_MS', 0, MAX_INTEGER),
  };
  checkServeOptions(options);
  return options;
}

function readLimits(env: Environment): Partial<Limits> {
  const variableOf = (limit: string): string => LIMIT_PREFIX + limit.replace(/[A-Z]/g, '_$&').toUpperCase();
  const limits = Object.keys(DEFAULT_LIMITS);
  const known = limits.map(variableOf);
  const unknown = env.names().find((name) => name.startsWith(LIMIT_PREFIX) && !known.includes(name));
  if (unknown) throw new SetupError(`There is no setting ${unknown}. ${suggest(unknown, known)}`);
  return Object.fromEntries(limits.map((limit) => [limit, env.integer(variableOf(limit), 1, MAX_INTEGER)]));
}
