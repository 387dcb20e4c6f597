import { existsSync } from 'node:fs';
import { badInput } from '../../model/errors';
import type { Model } from '../../model/model';
import { selectStoredTables } from '../chain/stored-tables';
import { tableLog } from '../chain/version-log';
import type { Database } from '../database';
import { prepareArchivable } from './archivable';
import { openArchiveOf } from './check-file';
import type { Entry, Trailer } from './format';
import { requireOwner, selectCommitHash, selectHorizon } from './log';
import { removeContent, type Removed } from './remove-content';
import { makeDurable, writeArchiveFile } from './write-file';

export interface ArchiveOptions {
  readonly space: string;
  /** The commit from which reads stay whole. */
  readonly horizon: number;
  readonly path: string;
}

const NOTHING: Removed = { versions: 0, bytes: 0 };

/** Writes the file, then removes what it holds. Given the file of a run that died, it does the second half. */
export async function archive(database: Database, model: Model, options: ArchiveOptions): Promise<Removed> {
  const { space, horizon, path } = options;
  await requireOwner(database);
  if (!existsSync(path)) {
    // Archived versions no longer show their pins, so an archive must not reach less far than one that is out.
    if (horizon <= ((await selectHorizon(database, space)) ?? 0)) return NOTHING;
    if ((await copyContent(database, model, options)).versions === 0) return NOTHING;
  }
  const file = await openArchiveOf(database, space, path);
  if (file.horizon.number !== horizon) {
    throw badInput(
      `${path} already holds the archive before commit ${file.horizon.number}. Name another file.`,
    );
  }
  await makeDurable(path);
  return removeContent(database, model, file);
}

/** It blocks no writer. */
function copyContent(
  database: Database,
  model: Model,
  { space, horizon, path }: ArchiveOptions,
): Promise<Trailer> {
  return database.transaction(async (transaction) => {
    const { shapes, sql } = await prepareArchivable(transaction, model, horizon);
    async function* entries(): AsyncGenerator<Entry> {
      for (const stored of await selectStoredTables(transaction)) {
        for await (const logged of tableLog(transaction, space, stored, sql(stored))) {
          const { table, key, version, commit, salt, digest, values } = logged;
          const content = Object.fromEntries(
            stored.columns.map(({ name }, index) => [name, values[index] ?? null]),
          );
          yield { table, key, version, commit, salt: salt!, digest: digest!, content };
        }
      }
    }
    const hash = (await selectCommitHash(transaction, space, horizon))!;
    return writeArchiveFile(path, { space, horizon: { number: horizon, hash }, shapes }, entries());
  });
}
