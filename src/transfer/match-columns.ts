import { canPin, type Entity, type Field } from '../model/entity';
import { badInput } from '../model/errors';
import { suggest } from '../model/suggest';
import { shown } from './problems';
import type { Wanted } from './read-value';
import { DEFAULT_KEY, isNamed, looseName } from './source';

export interface ColumnOptions {
  readonly key?: string;
  /** Pairs of a column and its field. A pair whose column is absent does nothing, as headers change. */
  readonly map?: readonly (readonly [column: string, field: string])[];
  readonly ignore?: readonly string[];
  readonly validFrom?: string;
  readonly validTo?: string;
}

/** Somewhere that a column's values can go. */
export interface Target {
  readonly name: string;
  readonly role: 'key' | 'field' | 'version' | 'from' | 'to';
  readonly wanted: Wanted;
  readonly field?: Field;
}

const KEY: Target = { name: 'key', role: 'key', wanted: { type: 'text' } };
const PERIOD: readonly Target[] = [
  { name: 'validFrom', role: 'from', wanted: { type: 'instant' } },
  { name: 'validTo', role: 'to', wanted: { type: 'instant' } },
];

/** Decides where each column goes, and refuses one that would go nowhere. */
export class ColumnMatcher {
  private readonly targets: readonly Target[];
  private readonly mapped: readonly { column: string; target: Target }[];

  constructor(
    private readonly entity: Entity,
    private readonly options: ColumnOptions,
  ) {
    const { map = [], validFrom, validTo } = options;
    if (!entity.validTime && (validFrom ?? validTo) !== undefined) {
      throw badInput(`${entity.name} has no valid time. Leave out --valid-from and --valid-to.`);
    }
    this.targets = [...entity.fields.flatMap(targetsOf), ...(entity.validTime ? PERIOD : [])];
    const pairs = [...map, [validFrom, 'validFrom'] as const, [validTo, 'validTo'] as const];
    this.mapped = pairs.flatMap(([column, name]) => {
      if (column === undefined) return [];
      const target = this.targets.find((each) => each.name === name);
      if (!target) throw badInput(`--map: ${entity.name} has no field "${name}". ${this.suggest(name)}`);
      return [{ column, target }];
    });
  }

  /** The targets of each column. `where` starts the message of a refusal. */
  match(columns: readonly string[], where = ''): Map<string, Target[]> {
    if (columns.includes('_operation') && !this.options.ignore?.includes('_operation')) {
      throw badInput(
        'This is an export of a whole history, which cannot be imported. Export without --history.',
      );
    }
    const matches = new Map<string, Target[]>();
    const sources = new Map<Target, string>();
    const problems: string[] = [];
    for (const column of columns) {
      const targets = this.targetsFor(column, columns);
      matches.set(column, targets ?? []);
      const name = shown(column);
      if (!targets) {
        problems.push(
          `The column ${name} matches no field of ${this.entity.name}. ${this.suggest(column)} ` +
            `Pass --map ${name}=<field> or --ignore ${name}.`,
        );
      }
      for (const target of targets ?? []) {
        const rival = sources.get(target);
        if (rival) problems.push(`The columns ${rival} and ${name} both give ${target.name}. --ignore one.`);
        sources.set(target, name);
      }
    }
    const { key = DEFAULT_KEY, validFrom } = this.options;
    if (!sources.has(KEY)) problems.unshift(`There is no key column ${shown(key)}. Name it with --key.`);
    if (validFrom !== undefined && !sources.has(PERIOD[0]!)) {
      problems.push(`There is no column ${shown(validFrom)}. Correct --valid-from.`);
    }
    if (problems.length > 0) throw badInput(where + problems.slice(0, 20).join('\n'));
    return matches;
  }

  private targetsFor(column: string, columns: readonly string[]): Target[] | undefined {
    const { key = DEFAULT_KEY, ignore = [] } = this.options;
    const is = (name: string): boolean => isNamed(column, name, columns);
    const own = is(key) ? [KEY] : [];
    if (ignore.some(is)) return own;
    const mapped = new Set(this.mapped.filter((pair) => is(pair.column)).map(({ target }) => target));
    if (mapped.size > 0) return [...own, ...mapped];

    const loosely = (name = ''): boolean => name !== '' && looseName(name) === looseName(column);
    const tests: ((target: Target) => boolean)[] = [
      ({ name }) => name === column,
      ({ role, field }) => role === 'field' && field?.description === column,
      ({ name }) => loosely(name),
      ({ role, field }) => role === 'field' && !is(key) && loosely(field?.description),
    ];
    const found = tests.map((test) => this.targets.filter(test)).find((each) => each.length === 1);
    return found || is(key) ? [...own, ...(found ?? [])] : undefined;
  }

  private suggest(name: string): string {
    return suggest(
      name,
      this.targets.map((target) => target.name),
    );
  }
}

function targetsOf(field: Field): Target[] {
  const { name } = field;
  if (field.kind === 'value') return [{ name, role: 'field', wanted: field, field }];
  const key: Target = { name, role: 'field', wanted: { type: 'text' }, field };
  return canPin(field)
    ? [key, { name: `${name}Version`, role: 'version', wanted: { type: 'int' }, field }]
    : [key];
}
