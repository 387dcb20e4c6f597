import { type Command, Option } from 'commander';
import type { Annals } from '../library/annals';
import type { Limits } from '../model/limits';
import type { EntityClass } from '../model/versioned-record';
import { withCleanUp } from './run';

export interface Project {
  readonly annals: Annals;
  readonly entities: readonly EntityClass[];
  readonly space: string;
  readonly author: string | undefined;
}

export interface OpenOptions {
  /** The environment's limits beat these. */
  readonly limits?: Partial<Limits>;
  readonly asOwner?: boolean;
}

const DAY_MS = 86_400_000;

/** For the owner's work on whole tables, which the limits of a request would cut short. */
export const AS_OWNER: OpenOptions = { asOwner: true, limits: { statementMs: DAY_MS, idleWriterMs: DAY_MS } };

export function modelOption(command: Command): Command {
  const option = new Option('--model <file>', 'the file that exports the entities');
  return command.addOption(option.env('ANNALS_MODEL').default('model.ts'));
}

export function spaceOptions(command: Command): Command {
  return modelOption(command).option('--space <name>', 'the space to work in', 'default');
}

export function projectOptions(command: Command): Command {
  return spaceOptions(command).option('--author <name>', 'the author of the commits that this writes');
}

export function modelPath(command: Command): string {
  return command.opts<{ model: string }>().model;
}

/** Opens the command's project for some work, and closes it after. */
export async function withProject(
  command: Command,
  work: (project: Project) => Promise<void>,
  options: OpenOptions = {},
): Promise<void> {
  const { space, author } = command.opts<{ space: string; author?: string }>();
  // Loaded late, like all that is slow to load, so that help and usage errors are quick.
  const { readSettings } = await import('./settings.js');
  const settings = readSettings(process.env);
  const { openProject } = await import('./open-project.js');
  await withCleanUp(async (defer) => {
    const { annals, entities } = await openProject(settings, modelPath(command), defer, options);
    await work({ annals, entities, space, author });
  });
}
