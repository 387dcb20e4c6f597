import { parseArgs } from 'node:util';

export interface Options {
  readonly only: readonly string[];
  /** 1 is 100,000 appointments, and a million rows in bulk. */
  readonly scale: number;
  readonly seconds: number;
  readonly rounds: number;
}

export function parseOptions(groups: readonly string[]): Options {
  const { values } = parseArgs({
    options: {
      only: { type: 'string', default: groups.join() },
      scale: { type: 'string', default: '1' },
      seconds: { type: 'string', default: '3' },
      rounds: { type: 'string', default: '3' },
    },
  });
  const only = values.only.split(',');
  const unknown = only.find((name) => !groups.includes(name));
  if (unknown !== undefined)
    throw new Error(`There is no group "${unknown}". Choose from ${groups.join(', ')}.`);

  const within = (name: 'scale' | 'seconds' | 'rounds', min: number, max: number): number => {
    const value = Number(values[name]);
    if (value >= min && value <= max) return value;
    throw new Error(`--${name} is "${values[name]}". Set it to a number from ${min} to ${max}.`);
  };
  return {
    only,
    scale: within('scale', 0.01, 10),
    seconds: within('seconds', 0.1, 600),
    rounds: Math.ceil(within('rounds', 1, 100)),
  };
}
