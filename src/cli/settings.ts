import { resolve } from 'node:path';
import { SetupError } from '../model/errors';

export interface Settings {
  readonly port: number | undefined;
  readonly host: string | undefined;
  /** Unset, the embedded database is used. */
  readonly databaseUrl: string | undefined;
  /** The owner's URL, for migrations, where `databaseUrl` is that of a role with fewer rights. */
  readonly ownerUrl: string | undefined;
  readonly dataDir: string;
  readonly demo: boolean;
}

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const get = (name: string): string | undefined => (env[name] === '' ? undefined : env[name]);
  const port = get('PORT');
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65535)) {
    throw new SetupError(`PORT is "${port}". Set it to a number from 0 to 65535.`);
  }
  return {
    port: port === undefined ? undefined : Number(port),
    host: get('HOST'),
    databaseUrl: get('DATABASE_URL'),
    ownerUrl: get('ANNALS_OWNER_URL'),
    dataDir: resolve(get('ANNALS_DATA_DIR') ?? '.annals'),
    demo: !/^(0|false|no|off)$/i.test(get('ANNALS_DEMO') ?? ''),
  };
}
