import { badInput } from '../model/errors';
import type { ValueType } from '../model/value-types';
import { checkEntityName, fieldNames } from './infer-names';
import { TypeGuess } from './infer-type';
import { Problems, shown } from './problems';
import { fromFile } from './read-file';
import { ValueReader } from './read-value';
import { DEFAULT_KEY, isNamed, type ReadingOptions, type Source } from './source';

export interface InferOptions extends ReadingOptions {
  readonly entity: string;
}

const PROPERTY_TYPES: Partial<Record<ValueType, string>> = {
  int: 'number',
  float: 'number',
  boolean: 'boolean',
  json: 'Json',
  'text[]': 'string[]',
};

/** The source of a model with one entity, into which the whole file can be imported. */
export async function inferModelSource(file: string, options: InferOptions): Promise<string> {
  const { entity, key = DEFAULT_KEY } = options;
  checkEntityName(entity);
  const { guesses, rows } = await fromFile(file, options)((source) => survey(source, options));
  const all = [...guesses.keys()];
  const columns = all.filter((column) => !isNamed(column, key, all));
  if (columns.length === all.length)
    throw badInput(`There is no key column ${shown(key)}. Name it with --key.`);

  const names = fieldNames(columns, key);
  const fields = columns.map((column) => fieldSource(column, names.get(column)!, guesses.get(column)!, rows));
  const json = columns.some((column) => guesses.get(column)!.result().type === 'json') ? ', type Json' : '';
  return `import { Stored, VersionedEntity, VersionedRecord${json} } from 'annals';

// The column ${literal(key)} is the key. Import matches each other column by a field's name or description.
@VersionedEntity()
export class ${entity} extends VersionedRecord {
${fields.join('\n')}}
`;
}

async function survey(
  source: Source,
  options: InferOptions,
): Promise<{ guesses: Map<string, TypeGuess>; rows: number }> {
  const reader = new ValueReader(source, options);
  const newGuess = (): TypeGuess => new TypeGuess(reader, source.textual);
  const guesses = new Map(source.columns.map((column) => [column, newGuess()]));
  const problems = new Problems();
  let rows = 0;
  for await (const { line, cells, problem } of source.rows) {
    rows++;
    if (problem !== undefined) problems.add(line, problem);
    for (const [column, cell] of cells) {
      if (!guesses.has(column)) guesses.set(column, newGuess());
      guesses.get(column)!.see(cell);
    }
  }
  problems.throwIfAny();
  return { guesses, rows };
}

function fieldSource(column: string, name: string, guess: TypeGuess, rows: number): string {
  const { type, doubt } = guess.result();
  const nullable = rows === 0 || guess.filled < rows;
  const options = [
    ...(nullable ? ['nullable: true'] : []),
    ...(name === column ? [] : [`description: ${literal(column)}`]),
  ];
  return [
    ...(doubt ? [`  // ${doubt.replace(/\s/g, ' ')}\n`] : []),
    `  @Stored('${type}'${options.length > 0 ? `, { ${options.join(', ')} }` : ''})\n`,
    `  ${name}!: ${PROPERTY_TYPES[type] ?? 'string'}${nullable ? ' | null' : ''};\n`,
  ].join('');
}

/** A file's text as a string in source code, on one line and with no way out of its quotes. */
function literal(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${text.replace(/['\\]/g, '\\$&').replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, escape)}'`;
}
