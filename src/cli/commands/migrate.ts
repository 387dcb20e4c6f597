import type { Command } from 'commander';
import { examples } from '../help';
import { jsonOption, print } from '../output';
import { modelOption, modelPath } from '../project';
import { withCleanUp } from '../run';

export function register(program: Command): void {
  const command = jsonOption(modelOption(program.command('migrate')))
    .description('run the pending migrations; with none in the project, apply additive changes')
    .addHelpText(
      'after',
      examples('annals migrate', 'DATABASE_URL=postgres://… ANNALS_OWNER_URL=postgres://… annals migrate'),
    )
    .action(() =>
      withCleanUp(async (defer) => {
        const { readSettings } = await import('../settings.js');
        const { loadProject } = await import('../load-project.js');
        const { openDatabase } = await import('../open-database.js');
        const { migrateDatabase } = await import('../migrate-database.js');
        const settings = readSettings(process.env);
        const { entities, migrations } = loadProject(modelPath(command));
        const database = await openDatabase(settings);
        defer(() => database.stop());
        const applied = await migrateDatabase(database, { entities, migrations });
        const lines = applied.map((name) => `Applied ${name}.`);
        print(command, { applied }, [...lines, 'The database is up to date.']);
      }),
    );
}
