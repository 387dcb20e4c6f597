import type { Writable } from 'node:stream';
import { Option, type Command } from 'commander';
import type { Exported } from '../../transfer/export';
import type { ExportFormat } from '../../transfer/export-formats';
import { examples } from '../help';
import { counted, isClosedPipe, note } from '../output';
import { startProgress } from '../progress';
import { spaceOptions, withProject, type Project } from '../project';

interface Flags {
  readonly output?: string;
  readonly format?: ExportFormat;
  readonly asOf?: string;
  readonly validAt?: string;
  readonly history?: boolean;
}

const FORMATS: readonly ExportFormat[] = ['csv', 'jsonl'];

export function register(program: Command): void {
  const command = spaceOptions(program.command('export'))
    .description("write an entity's records, or its history, as CSV or JSON Lines")
    .argument('<Entity>', "the entity's name")
    .option('-o, --output <file>', 'write this file, whole or not at all, in place of standard output')
    .addOption(new Option('--format <format>', 'by default csv, or jsonl for a .jsonl file').choices(FORMATS))
    .option('--as-of <point>', 'read at an instant, a commit number or tag:<name>')
    .option('--valid-at <instant>', 'read at this valid time')
    .addOption(new Option('--history', 'write every version, deletions too').conflicts('validAt'))
    .option('--author <name>', 'who is reading, for the log of an entity that audits reads')
    .addHelpText(
      'after',
      examples(
        'annals export Product > products.csv',
        'annals export Product --as-of 2025-03-01T00:00:00Z --output march.csv',
        'annals export Product --history --format jsonl',
      ),
    )
    .action((name: string, flags: Flags) =>
      withProject(command, (project) => exportEntity(project, name, flags)),
    );
}

async function exportEntity({ annals, space, author }: Project, name: string, flags: Flags): Promise<void> {
  const { exportRecords } = await import('../../transfer/export.js');
  const { writeWholeFile } = await import('../../transfer/export-file.js');
  const { output } = flags;
  const entity = annals.model.entity(name);
  const format = flags.format ?? (/\.(jsonl|ndjson)$/i.test(output ?? '') ? 'jsonl' : 'csv');

  const write = async (destination: Writable): Promise<Exported> => {
    // A bar would be drawn over rows that go to the same terminal.
    const showsRows = destination === process.stdout && process.stdout.isTTY;
    const progress = showsRows ? undefined : startProgress('Exporting');
    const options = { ...flags, entity, format, onProgress: (rows: number) => progress?.update(rows) };
    try {
      return await exportRecords(annals.bind({ space, author }), options, destination);
    } finally {
      progress?.stop();
    }
  };

  if (output === undefined || output === '-') {
    await write(process.stdout).catch((error: unknown) => {
      if (!isClosedPipe(error)) throw error;
    });
    return;
  }
  const { rows, commit } = await writeWholeFile(output, write);
  note(`Wrote ${counted(rows, 'row')} to ${output}, as of commit ${commit}.`);
}
