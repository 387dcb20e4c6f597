import type { Command } from 'commander';
import { examples } from '../help';
import { print } from '../output';
import { scaffold } from '../scaffold/scaffold';
import { STARTER_MODEL } from '../scaffold/templates';
import { shellWord } from '../shell-word';

export function register(program: Command): void {
  const command = program
    .command('init')
    .description('start a project; it overwrites nothing')
    .argument('[dir]', 'the folder, which is created if need be', '.')
    .addHelpText('after', examples('annals init shop'))
    .action((dir: string) => {
      const report = scaffold(dir, STARTER_MODEL);
      const steps = [...(dir === '.' ? [] : [`cd ${shellWord(dir)}`]), 'npm install', 'npx annals serve'];
      print(command, null, [...report, '', 'Next:', ...steps.map((step) => `  ${step}`)]);
    });
}
