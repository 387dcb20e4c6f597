import type { Command } from 'commander';
import { examples } from '../help';
import { counted, jsonOption, print } from '../output';
import { spaceOptions, withProject } from '../project';

export function register(program: Command): void {
  const command = jsonOption(spaceOptions(program.command('rebuild')))
    .description('rebuild the current tables from the versions')
    .addHelpText('after', examples('annals rebuild', 'annals rebuild --space acme'))
    .action(() =>
      withProject(command, async ({ annals, space }) => {
        const rows = await annals.session({ space }).rebuild();
        print(command, { rows }, `Rebuilt ${counted(rows, 'current row')}.`);
      }),
    );
}
