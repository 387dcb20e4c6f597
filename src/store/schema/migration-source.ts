import { inspect } from 'node:util';
import type { MigrationPlan } from './plan-migration';

/** The source of a TypeORM migration that carries out a plan. Its name ends in its timestamp. */
export function migrationSource(
  className: string,
  { shapes, differences, statements }: MigrationPlan,
): string {
  const summary = differences.map(({ description }) => `// ${description}`);
  const literal = inspect(JSON.parse(JSON.stringify(shapes)), {
    depth: null,
    breakLength: 100,
    maxArrayLength: null,
    maxStringLength: null,
  });
  const calls = statements.map((statement) => {
    const text = statement.replace(/[\\`]|\$\{/g, '\\$&').replaceAll('\n', '\n    ');
    return `    await runner.query(\`${text}\`);`;
  });
  return `import type { MigrationInterface, QueryRunner } from 'typeorm';

${summary.join('\n')}
export class ${className} implements MigrationInterface {
  /** What this makes of the tables that it changes. The next migration is generated from it. */
  readonly shapes = ${literal.replaceAll('\n', '\n  ')};

  async up(runner: QueryRunner): Promise<void> {
${calls.join('\n')}
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Undoing this would lose history. Change the model and migrate forward.'));
  }
}
`;
}
