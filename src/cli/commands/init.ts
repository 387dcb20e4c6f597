import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { SetupError } from '../../model/errors';
import type { ReadingOptions } from '../../transfer/source';
import { examples } from '../help';
import { note, print } from '../output';
import { addReadingOptions } from '../reading-options';
import { scaffold } from '../scaffold/scaffold';
import { STARTER_MODEL } from '../scaffold/templates';
import { shellWord } from '../shell-word';

interface Flags extends ReadingOptions {
  readonly from?: string;
  readonly entity?: string;
}

export function register(program: Command): void {
  const command = program
    .command('init')
    .description('start a project; it overwrites nothing')
    .argument('[dir]', 'the folder, which is created if need be', '.')
    .option('--from <file>', "write the model from this file's columns")
    .option('--entity <Name>', "with --from: the entity's name")
    .option('--key <column>', 'with --from: the column that holds the keys (default: key)');
  addReadingOptions(command)
    .addHelpText(
      'after',
      examples('annals init shop', 'annals init --from products.csv --entity Product --key SKU'),
    )
    .action(async (dir: string, flags: Flags) => {
      const { from, entity } = flags;
      if (Object.keys(flags).length === 0) {
        start(command, dir, STARTER_MODEL);
        return;
      }
      if (from === undefined || entity === undefined) {
        return command.error('error: to write the model from a file, give both --from and --entity.');
      }
      const model = path.join(dir, 'model.ts');
      if (existsSync(model)) throw new SetupError(`${model} exists. Move it away, or name another folder.`);
      const { inferModelSource } = await import('../../transfer/infer-model.js');
      const source = await inferModelSource(from, { ...flags, entity, onNote: note });
      const file = from === '-' ? from : path.relative(dir, from);
      start(command, dir, source, ['import', entity, file, ...readingFlags(command)]);
    });
}

function start(command: Command, dir: string, model: string, importing?: readonly string[]): void {
  const steps = [
    ...(dir === '.' ? [] : [['cd', dir]]),
    ['npm', 'install'],
    ...(importing ? [['npx', 'annals', ...importing]] : []),
    ['npx', 'annals', 'serve'],
  ].map((words) => `  ${words.map(shellWord).join(' ')}`);
  print(command, null, [...scaffold(dir, model), '', 'Next:', ...steps]);
}

/** The given flags that an import of the same file needs too. */
function readingFlags(command: Command): string[] {
  return command.options.flatMap((option) => {
    const value = command.getOptionValue(option.attributeName()) as string | true | undefined;
    if (value === undefined || ['from', 'entity'].includes(option.name())) return [];
    return value === true ? [option.long!] : [option.long!, value === '\t' ? 'tab' : value];
  });
}
