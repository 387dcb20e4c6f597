import type { Command } from 'commander';
import { examples } from '../help';
import { counted, jsonOption, print } from '../output';
import { AS_OWNER, spaceOptions, withProject } from '../project';

export function register(program: Command): void {
  const command = jsonOption(spaceOptions(program.command('archive')))
    .description('move the content of superseded versions to a file')
    .requiredOption(
      '--before <point>',
      'an instant, a commit number or tag:<name>; reads from there on stay whole',
    )
    .option('-o, --output <file>', 'by default <space>-before-<commit>.jsonl.gz')
    .addHelpText('after', examples('annals archive --before 2024-01-01T00:00:00Z --output 2023.jsonl.gz'))
    .action(({ before, output }: { before: string; output?: string }) =>
      withProject(
        command,
        async ({ annals, space }) => {
          const { archive } = await import('../../store/archive/archive.js');
          const binding = annals.bind({ space });
          const { commit: horizon } = await binding.reader().viewpoint({ asOf: before });
          const path = output ?? `${encodeURIComponent(space)}-before-${horizon}.jsonl.gz`;
          const { versions, bytes } = await archive(binding.store.database, annals.model, {
            space,
            horizon,
            path,
          });
          if (versions === 0) {
            print(command, { versions, bytes }, `Nothing is left to archive before commit ${horizon}.`);
            return;
          }
          print(command, { versions, bytes, horizon, file: path }, [
            `Archived ${counted(versions, 'version')} to ${path}. History is whole from commit ${horizon} on.`,
            `Freed ${counted(bytes, 'byte')} of content, which VACUUM returns for reuse.`,
          ]);
        },
        AS_OWNER,
      ),
    );
}
