import { Client } from 'pg';
import { startEmbeddedDatabase } from '../server/embedded/embedded-database';
import type { Settings } from './settings';

export interface OpenDatabase {
  readonly embedded: boolean;
  readonly serverUrl: string;
  readonly ownerUrl: string;
  /** The role of `serverUrl`, where that is not the owner's. */
  readonly serverRole: string | undefined;
  stop(): Promise<void>;
}

/** The database that the settings name, or else the embedded one. */
export async function openDatabase({ databaseUrl, ownerUrl, dataDir }: Settings): Promise<OpenDatabase> {
  const database =
    databaseUrl === undefined
      ? await startEmbeddedDatabase({ dataDir })
      : { serverUrl: databaseUrl, ownerUrl: ownerUrl ?? databaseUrl, stop: () => Promise.resolve() };
  const oneRole = database.serverUrl === database.ownerUrl;
  return {
    embedded: databaseUrl === undefined,
    serverUrl: database.serverUrl,
    ownerUrl: database.ownerUrl,
    serverRole: oneRole ? undefined : new Client(database.serverUrl).user,
    stop: () => database.stop(),
  };
}
