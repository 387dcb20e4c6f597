import type { Command } from 'commander';
import { examples } from '../help';
import { modelOption, modelPath } from '../project';

export function register(program: Command): void {
  const command = modelOption(program.command('schema'))
    .description("print the model's GraphQL schema; it needs no database")
    .addHelpText('after', examples('annals schema > schema.graphql'))
    .action(async () => {
      const { loadProject } = await import('../load-project.js');
      const { entities, resolvers } = loadProject(modelPath(command));
      const { buildAnnalsSchema } = await import('../../graphql/build-schema.js');
      const { printSchema } = await import('graphql');
      process.stdout.write(`${printSchema(buildAnnalsSchema({ entities, resolvers }))}\n`);
    });
}
