import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Command } from 'commander';
import { examples } from '../help';
import { jsonOption, print } from '../output';
import { modelOption, modelPath } from '../project';

export function register(program: Command): void {
  const help = examples('annals migration generate', 'annals migration generate add-price');
  const parent = program.command('migration').description('write migrations').addHelpText('after', help);
  const command = jsonOption(modelOption(parent.command('generate')))
    .description('write a migration for what changed in the model; it needs no database')
    .argument('[name]', 'a few words on the change')
    .addHelpText('after', help)
    .action(async (given: string | undefined) => {
      const { loadProject } = await import('../load-project.js');
      const { generateMigration } = await import('../../library/migrate.js');
      const { entities, migrations = [], migrationsFolder } = loadProject(modelPath(command));
      const name = given ?? (migrations.length === 0 ? 'initial' : 'change');
      const migration = await generateMigration({ entities, migrations, name });
      if (!migration) {
        print(command, { file: null }, 'The migrations already match the model.');
        return;
      }
      const file = path.relative('.', path.join(migrationsFolder, migration.fileName));
      await mkdir(migrationsFolder, { recursive: true });
      await writeFile(file, migration.source, { flag: 'wx' });
      print(command, { file }, `Wrote ${file}. Read it, then run "annals migrate".`);
    });
}
