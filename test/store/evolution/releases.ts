import ts from 'typescript';
import { Annals, migrate, Stored, VersionedEntity, VersionedRecord } from '../../../src/index';
import { generateMigration } from '../../../src/library/migrate';
import { createDatabase } from '../../support/database';

/** One release's class: a name, and the given fields. */
export function entity(fields = {}, options = {}, name = 'Item'): any {
  const Class = { [name]: class extends VersionedRecord {} }[name];
  for (const [field, decorate] of Object.entries<any>({ name: Stored('text'), ...fields }))
    decorate(Class.prototype, field);
  VersionedEntity(options)(Class);
  return Class;
}

/** The migrations, and after them the compiled source of the one that leads to these entities. */
export async function extended(migrations: any[], entities: any[]) {
  const generated = await generateMigration({ entities, migrations, name: 'next step' });
  if (!generated) return migrations;
  const exports = {};
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  new Function('exports', ts.transpileModule(generated.source, { compilerOptions }).outputText)(exports);
  return [...migrations, ...Object.values(exports)];
}

/** A database for each test, on which several releases run at once. */
export function useReleases() {
  let database, migrations, opened;
  beforeEach(async () => {
    [database, migrations, opened] = [await createDatabase(), [], []];
  });
  afterEach(async () => {
    await Promise.all(opened.map((annals) => annals.close()));
    await database.drop();
  });
  const run = (entities, given?) =>
    migrate({
      entities,
      migrations: given,
      databaseUrl: database.ownerUrl,
      serverRole: new URL(database.serverUrl).username,
    });
  const open = async (...entities): Promise<any> => {
    opened.push(await Annals.open({ entities, databaseUrl: database.serverUrl }));
    return opened.at(-1).session();
  };
  const release = async (...entities) => {
    migrations = await extended(migrations, entities);
    await run(entities, migrations);
    return open(...entities);
  };
  return { run, open, release, url: () => database.ownerUrl };
}
