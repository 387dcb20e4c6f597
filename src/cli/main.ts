#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import * as rebuild from './commands/rebuild';
import { examples } from './help';
import { isClosedPipe, safeLines } from './output';
import { ownPackage } from './own-package';
import { run } from './run';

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

for (const command of [rebuild]) command.register(program);

// The command goes on to its end, so that it still closes the database.
process.stdout.on('error', (error) => {
  if (!isClosedPipe(error)) void run(() => Promise.reject(error));
});

void run(async () => {
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) process.exitCode = USAGE_ERROR;
  }
});
