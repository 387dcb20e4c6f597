import type { Command } from 'commander';
import { examples } from '../help';
import { wholeNumber } from '../option-values';
import { modelOption, modelPath } from '../project';

export function register(program: Command): void {
  const command = modelOption(program.command('serve'))
    .description("serve the model's GraphQL API, until Ctrl-C")
    .option('--port <number>', '0 picks a free one (default: PORT, or 4000)', wholeNumber(0, 65535))
    .option('--host <address>', 'the address to listen on (default: HOST, or 127.0.0.1)')
    .addHelpText(
      'after',
      examples('annals serve', 'annals serve --port 8080', 'DATABASE_URL=postgres://… annals serve'),
    )
    .action(async ({ port, host }: { port?: number; host?: string }) => {
      const { readSettings } = await import('../settings.js');
      const { env } = process;
      const settings = readSettings({ ...env, PORT: port?.toString() ?? env.PORT, HOST: host ?? env.HOST });
      const { runServer } = await import('../run-server.js');
      const { openProject } = await import('../open-project.js');
      await runServer(settings, (defer) => openProject(settings, modelPath(command), defer));
    });
}
