import { InvalidArgumentError, type Command } from 'commander';
import type { ImportOptions } from '../../transfer/import';
import type { ReadingOptions } from '../../transfer/source';
import { examples } from '../help';
import { jsonOption, note, print } from '../output';
import { startProgress } from '../progress';
import { projectOptions, withProject, type Project } from '../project';
import { addReadingOptions } from '../reading-options';

interface Flags extends ReadingOptions, Omit<ImportOptions, 'entity'> {
  readonly fromTable?: string;
  readonly fromUrl?: string;
}

type Pair = readonly [column: string, field: string];

/** One transaction spans the whole source, and waits whenever that does. */
const LIMITS = { statementMs: 3_600_000, idleWriterMs: 600_000 };

export function register(program: Command): void {
  const command = program
    .command('import')
    .description('write what a file or a table changes, as one commit')
    .argument('<Entity>', "the entity's name")
    .argument('[file]', 'CSV, TSV, JSON or JSON Lines; - is standard input')
    .option('--key <column>', 'the column that holds the keys', 'key')
    .option('--sync', 'also delete the records that the source lacks')
    .option('--at <instant>', 'backfill: record the commit at this past instant')
    .option('--reason <text>', "the commit's reason")
    .option('--dry-run', 'check and count, but write nothing')
    .option('--map <Column=field>', 'read a column into a field (repeatable)', addPair)
    .option('--ignore <Column>', 'leave a column out (repeatable)', addColumn)
    .option('--valid-from <column>', "the column that starts each row's valid period")
    .option('--valid-to <column>', 'the column that ends it')
    .option('--from-table <name>', 'read a PostgreSQL table in place of a file')
    .option('--from-url <url>', "that table's database, if it is not the project's");
  jsonOption(projectOptions(addReadingOptions(command)))
    .addHelpText(
      'after',
      examples(
        'annals import Product products.csv --key SKU',
        'annals import Product march.csv --key SKU --sync --at 2025-03-01T00:00:00Z',
        'annals import Product --from-table public.products --key id --map title=name',
      ),
    )
    .action((name: string, file: string | undefined, flags: Flags) => {
      if ((file === undefined) === (flags.fromTable === undefined)) {
        command.error('error: give either a file or --from-table.');
      }
      if (file !== undefined && flags.fromUrl !== undefined)
        command.error('error: --from-url needs --from-table.');
      return withProject(command, (project) => run(command, project, name, file), { limits: LIMITS });
    });
}

async function run(
  command: Command,
  project: Project,
  name: string,
  file: string | undefined,
): Promise<void> {
  const { importRecords } = await import('../../transfer/import.js');
  const { fromFile } = await import('../../transfer/read-file.js');
  const { fromTable } = await import('../../transfer/read-table.js');
  const { annals, space, author } = project;
  const flags = command.opts<Flags>();
  const entity = annals.model.entity(name);
  const notes: string[] = [];
  const source =
    file === undefined
      ? fromTable(flags.fromTable!, flags.fromUrl ?? annals.dataSource)
      : fromFile(file, { ...flags, onNote: (text) => notes.push(text) });

  const progress = startProgress('Importing');
  const onProgress = (rows: number): void => {
    progress.update(rows);
  };
  const { commit, ...counts } = await importRecords(annals.bind({ space, author }), source, {
    ...flags,
    entity,
    onProgress,
  }).finally(() => {
    progress.stop();
    notes.forEach(note);
  });

  const dryRun = flags.dryRun ?? false;
  const number = dryRun ? null : (commit?.number ?? null);
  const outcome = dryRun
    ? 'Dry run, nothing written'
    : number === null
      ? 'Nothing changed'
      : `Commit ${number}`;
  const summary = Object.entries(counts).map(([what, count]) => `${count.toLocaleString('en-US')} ${what}`);
  print(command, { commit: number, dryRun, ...counts }, `${outcome}: ${summary.join(', ')}.`);
}

function addPair(text: string, earlier: readonly Pair[] = []): Pair[] {
  const [, column, field] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  if (!column || !field) throw new InvalidArgumentError('Write it as Column=field.');
  return [...earlier, [column.trim(), field.trim()]];
}

function addColumn(column: string, earlier: readonly string[] = []): string[] {
  return [...earlier, column];
}
