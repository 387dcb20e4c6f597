import type { Command } from 'commander';
import type { Restored } from '../../store/archive/restore';
import { examples } from '../help';
import { counted, jsonOption, print } from '../output';
import { AS_OWNER, spaceOptions, withProject } from '../project';

export function register(program: Command): void {
  const command = jsonOption(spaceOptions(program.command('restore')))
    .description('bring back the content of an archive, except what was erased since')
    .argument('<file>', 'a file that "annals archive" wrote')
    .addHelpText('after', examples('annals restore 2023.jsonl.gz'))
    .action((path: string) =>
      withProject(
        command,
        async ({ annals, space }) => {
          const { restore } = await import('../../store/archive/restore.js');
          const result = await restore(annals.bind({ space }).store.database, space, path);
          print(command, result, describe(result));
        },
        AS_OWNER,
      ),
    );
}

function describe({ versions, erased, horizon }: Restored): string[] {
  return [
    `Restored ${counted(versions, 'version')}.`,
    ...(erased > 0 ? [`Left out ${counted(erased, 'erased version')}.`] : []),
    horizon === null
      ? 'History is whole.'
      : `Other archives are out: history is whole from commit ${horizon} on.`,
  ];
}
