import { type Command, InvalidArgumentError } from 'commander';
import type { Verification } from '../../library/verify';
import type { Checkpoint } from '../../store/chain/check-chain';
import { examples } from '../help';
import { counted, jsonOption, print } from '../output';
import { spaceOptions, withProject } from '../project';

export function register(program: Command): void {
  const command = jsonOption(spaceOptions(program.command('verify')))
    .description('check the hash chain and the current tables; a problem exits with 1')
    .option('--expect <number:hash>', 'a head that an earlier run printed', parseCheckpoint)
    .option('--archive <file>', 'also check an archive against the stored digests')
    .addHelpText('after', examples('annals verify', 'annals verify --expect "$KEPT_HEAD" --json'))
    .action(({ expect, archive }: { expect?: Checkpoint; archive?: string }) =>
      withProject(command, async ({ annals, space }) => {
        const result = await annals.session({ space }).verify({ expect });
        if (!result.ok) process.exitCode = 1;
        if (archive === undefined || !result.ok) {
          print(command, result, describe(space, result));
          return;
        }
        const { verifyArchive } = await import('../../store/archive/check-file.js');
        const archivedVersionsChecked = await verifyArchive(
          annals.bind({ space }).store.database,
          space,
          archive,
        );
        print(command, { ...result, archivedVersionsChecked }, [
          ...describe(space, result),
          `Verified ${counted(archivedVersionsChecked, 'version')} in ${archive}.`,
        ]);
      }),
    );
}

function parseCheckpoint(text: string): Checkpoint {
  const [, number, hash] = /^([1-9]\d*):([\da-f]{64})$/i.exec(text) ?? [];
  if (hash) return { number: Number(number), hash };
  throw new InvalidArgumentError("Give a commit's number, a colon and its hash of 64 hexadecimal digits.");
}

function describe(space: string, { problem, head, commitsChecked, versionsChecked }: Verification): string[] {
  if (problem) {
    const place = problem.commitNumber === null ? '' : ` at commit ${problem.commitNumber}`;
    return [`Problem${place}: ${problem.message}`];
  }
  if (!head) return [`The space "${space}" has no commits.`];
  return [
    `Verified ${counted(commitsChecked, 'commit')} and ${counted(versionsChecked, 'version')}.`,
    `Head: ${head.number}:${head.hash}`,
  ];
}
