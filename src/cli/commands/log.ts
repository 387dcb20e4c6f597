import type { Command } from 'commander';
import type { Page } from '../../library/page';
import type { Commit } from '../../library/revisions';
import { examples } from '../help';
import { wholeNumber } from '../option-values';
import { counted, jsonOption, note, print } from '../output';
import { spaceOptions, withProject } from '../project';

interface Options {
  readonly limit: number;
  readonly since?: number;
  readonly entity?: string;
  readonly author?: string;
}

const MOST = 2 ** 31 - 1;

export function register(program: Command): void {
  const command = jsonOption(spaceOptions(program.command('log')), 'print a line of JSON for each commit')
    .description('list the commits, newest first')
    .option('-n, --limit <count>', 'the most commits to list', wholeNumber(1, MOST), 20)
    .option('--since <number>', 'only commits after this one', wholeNumber(0, MOST))
    .option('--entity <name>', 'only commits that wrote this entity')
    .option('--author <name>', 'only commits by this author')
    .addHelpText(
      'after',
      examples('annals log', 'annals log --entity Product -n 5', 'annals log --since 40 --json'),
    )
    .action(({ limit, since, entity, author }: Options) =>
      withProject(command, async ({ annals, space }) => {
        const session = annals.session({ space });
        const where = { entity: entity ?? null, author: author === undefined ? null : { eq: author } };
        let before: string | null = null;
        for (let left = limit; left > 0 && process.stdout.writable;) {
          const last = Math.min(left, annals.limits.pageSize);
          const { nodes, pageInfo }: Page<Commit> = await session.commits({ last, before, since, where });
          const entries = await Promise.all(nodes.toReversed().map(entryOf));
          for (const entry of entries) print(command, entry, lineOf(entry));
          if (nodes.length === 0) note('No commits.');
          if (!pageInfo.hasPreviousPage) return;
          before = pageInfo.startCursor;
          left -= last;
        }
        if (process.stdout.isTTY) note('There are older commits. Raise --limit to see them.');
      }),
    );
}

type Entry = Pick<Commit, 'number' | 'at' | 'author' | 'reason' | 'metadata' | 'hash'> & { versions: number };

async function entryOf(commit: Commit): Promise<Entry> {
  const { number, at, author, reason, metadata, hash } = commit;
  const versions = await (await commit.revisions({ first: 1 })).totalCount();
  return { number, at, author, reason, metadata, hash, versions };
}

function lineOf({ number, at, versions, author, reason }: Entry): string {
  return [number, at, counted(versions, 'version'), author ?? '-', reason ?? []].flat().join('  ');
}
