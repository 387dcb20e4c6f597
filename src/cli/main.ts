#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { register as registerArchive } from './commands/archive';
import { register as registerExport } from './commands/export';
import { register as registerImport } from './commands/import';
import { register as registerInit } from './commands/init';
import { register as registerLog } from './commands/log';
import { register as registerMigrate } from './commands/migrate';
import { register as registerMigration } from './commands/migration';
import { register as registerRebuild } from './commands/rebuild';
import { register as registerRestore } from './commands/restore';
import { register as registerSchema } from './commands/schema';
import { register as registerServe } from './commands/serve';
import { register as registerToken } from './commands/token';
import { register as registerVerify } from './commands/verify';
import { examples } from './help';
import { safeLines } from './output';
import { ownPackage } from './own-package';
import { fail, run } from './run';

const USAGE_ERROR = 2;

const program = new Command('annals')
  .description('A GraphQL API for your model, in which nothing is overwritten.')
  .version(ownPackage().manifest.version)
  .exitOverride()
  .configureOutput({
    outputError(text, write) {
      write(safeLines(text.replace(/^error:/, 'annals:').replace('\n(', ' (')));
    },
  })
  .addHelpText('after', examples('annals init shop', 'annals serve', 'annals help import'))
  .addHelpText('afterAll', '\nExit codes: 0 for success, 1 for a failure, 2 for wrong usage.');

registerInit(program);
registerServe(program);
registerSchema(program);
registerMigration(program);
registerMigrate(program);
registerImport(program);
registerExport(program);
registerLog(program);
registerVerify(program);
registerRebuild(program);
registerArchive(program);
registerRestore(program);
registerToken(program);

// After a closed pipe the command goes on to its end, so that it still closes the database.
process.stdout.on('error', fail);

void run(async () => {
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) process.exitCode = USAGE_ERROR;
  }
});
