import { SetupError } from '../model/errors';

/** Reads environment variables by type. An empty one counts as unset. */
export class Environment {
  constructor(private readonly variables: NodeJS.ProcessEnv) {}

  names(): string[] {
    return Object.keys(this.variables);
  }

  text(name: string): string | undefined {
    return this.variables[name] === '' ? undefined : this.variables[name];
  }

  list(name: string): string[] | undefined {
    return this.text(name)
      ?.split(/[\s,]+/)
      .filter(Boolean);
  }

  integer(name: string, min: number, max: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new SetupError(`${name} is "${text}". Set it to a number from ${min} to ${max}.`);
  }

  choice(name: string, choices: readonly string[]): string | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (choices.includes(text.toLowerCase())) return text.toLowerCase();
    throw new SetupError(`${name} is "${text}". Set it to one of ${choices.join(', ')}.`);
  }

  flag(name: string): boolean | undefined {
    const yes = ['1', 'true', 'yes', 'on'];
    const choice = this.choice(name, [...yes, '0', 'false', 'no', 'off']);
    return choice === undefined ? undefined : yes.includes(choice);
  }
}
