import { Pool, type ClientBase } from 'pg';
import { AbstractLogger, DataSource } from 'typeorm';
import { SetupError } from '../model/errors';
import type { EntityClass } from '../model/versioned-record';

type Options = Extract<DataSource['options'], { type: 'postgres' }>;

const CONNECT_TIMEOUT_MS = 10_000;

/** TypeORM prints a failed migration whatever its settings, and the error is thrown anyway. */
const SILENT = new (class extends AbstractLogger {
  protected writeLog(): void {
    return;
  }
})();

/** The planner overrates statements that stop at a page, and compiling one takes longer than running it. */
const SESSION = { onConnect: (client: ClientBase) => client.query('SET jit = off') };

export function checkUrl(url: string, what: string): void {
  if (/^postgres(ql)?:\/\//.test(url)) return;
  throw new SetupError(`${what} is malformed. Write it as postgres://user:password@host:5432/database.`);
}

/** Opens a TypeORM DataSource, or says in one line why it cannot. */
export async function connect(
  url: string,
  entities: readonly EntityClass[],
  options: Partial<Options> = {},
): Promise<DataSource> {
  checkUrl(url, 'The database URL');
  try {
    return await new DataSource({
      type: 'postgres',
      url,
      entities: [...entities],
      applicationName: 'annals',
      connectTimeoutMS: CONNECT_TIMEOUT_MS,
      installExtensions: false,
      logger: SILENT,
      extra: { ...SESSION, pipeline: true },
      ...options,
    }).initialize();
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    const place = URL.canParse(url) ? ` at ${new URL(url).host}` : '';
    const remedy = 'Check the database URL, and that PostgreSQL is running.';
    throw new SetupError(`Cannot connect to PostgreSQL${place}: ${message || String(code)}. ${remedy}`, {
      cause: error,
    });
  }
}

/** It connects only when asked, so a replica that is away does not stop a start. */
export function replicaPool(url: string, poolSize: number | undefined): Pool {
  return new Pool({
    ...(SESSION as object),
    connectionString: url,
    max: poolSize,
    application_name: 'annals',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    // Each new connection voids what is known of the replica, so they are kept.
    idleTimeoutMillis: 0,
    allowExitOnIdle: true,
  });
}

/** Checks a DataSource that an application has opened for itself. */
export function borrow(dataSource: DataSource): DataSource {
  const { type } = dataSource.options;
  if (type !== 'postgres') {
    throw new SetupError(
      `The DataSource is of type "${type}". Pass one of type "postgres", or a databaseUrl.`,
    );
  }
  if (!dataSource.isInitialized) {
    throw new SetupError('The DataSource is not connected. Await its initialize() before Annals.open().');
  }
  return dataSource;
}

export function poolOf(dataSource: DataSource): Pool {
  return (dataSource.driver as unknown as { master: Pool }).master;
}
