import 'reflect-metadata';
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { TypeClass } from '../graphql/define';
import { entityOptionsOf } from '../model/declarations';
import { SetupError } from '../model/errors';
import type { EntityClass } from '../model/versioned-record';
import type { MigrationClass } from '../store/schema/run-migrations';
import { typeScriptLoader, type Exports, type Load } from './typescript-loader';

export interface ProjectSource {
  readonly entities: readonly EntityClass[];
  readonly resolvers: readonly TypeClass[];
  /** Undefined until the project has one. */
  readonly migrations: readonly MigrationClass[] | undefined;
  readonly migrationsFolder: string;
}

export function loadProject(modelPath: string): ProjectSource {
  if (!statSync(modelPath, { throwIfNoEntry: false })?.isFile()) {
    throw new SetupError(
      `There is no model at ${path.resolve(modelPath)}. Run "annals init", or name the file with --model.`,
    );
  }
  const file = realpathSync(modelPath);
  const load = typeScriptLoader(path.dirname(file));
  const exported = load(file);
  const entities = classesIn(exported).filter((each) => entityOptionsOf(each)) as EntityClass[];
  if (entities.length === 0) {
    throw new SetupError(`${modelPath} exports no entity. Export a class that has @VersionedEntity().`);
  }
  const resolvers = [exported.resolvers ?? []].flat();
  if (!resolvers.every((each) => typeof each === 'function')) {
    throw new SetupError(`The "resolvers" of ${modelPath} must be a list of type-graphql resolver classes.`);
  }
  const migrationsFolder = path.join(path.dirname(file), 'migrations');
  const migrations = loadMigrations(migrationsFolder, load);
  return { entities, resolvers: resolvers as TypeClass[], migrations, migrationsFolder };
}

function loadMigrations(folder: string, load: Load): MigrationClass[] | undefined {
  if (!existsSync(folder)) return undefined;
  const classes = readdirSync(folder)
    .filter((name) => /^[^.].*(?<!\.d)\.[cm]?[jt]s$/.test(name))
    .sort()
    .flatMap((name) => classesIn(load(path.join(folder, name))))
    .filter((each) => typeof (each as { prototype?: { up?: unknown } }).prototype?.up === 'function');
  return classes.length === 0 ? undefined : ([...new Set(classes)] as MigrationClass[]);
}

/** The classes that a module exports, alone or in arrays, each once. */
function classesIn(exported: Exports): object[] {
  return [...new Set(Object.values(exported).flat())].filter((each) => typeof each === 'function');
}
