import { InvalidArgumentError, Option, type Command } from 'commander';

const DECIMAL_MARKS = new Map(Object.entries({ point: '.', '.': '.', comma: ',', ',': ',' }));

/** The flags that say how to read a file. Their values are a `ReadingOptions`. */
export function addReadingOptions(command: Command): Command {
  const format = new Option('--format <format>', 'by default, what the name or content shows');
  const dateOrder = new Option('--date-order <order>', 'how to read 03/04/2025');
  return command
    .addOption(format.choices(['csv', 'tsv', 'json', 'jsonl']))
    .option('--encoding <name>', 'such as windows-1250, if the file is not Unicode')
    .option('--delimiter <character>', 'what separates cells: a character, or tab', delimiter)
    .option('--decimal <mark>', 'how to read 1,234: point or comma is the decimal mark', decimalMark)
    .addOption(dateOrder.choices(['dmy', 'mdy']))
    .option('--timezone <zone>', 'the zone of times that have none, such as UTC or Europe/Paris')
    .option('--allow-ragged', 'read missing cells as empty, and drop cells beyond the header');
}

function delimiter(text: string): string {
  if (text === 'tab' || text === '\\t') return '\t';
  if (/^[^"\r\n]$/u.test(text)) return text;
  throw new InvalidArgumentError('Give one character other than a quote, or tab.');
}

function decimalMark(text: string): string {
  const mark = DECIMAL_MARKS.get(text);
  if (mark === undefined) throw new InvalidArgumentError('Give point or comma.');
  return mark;
}
