/** The source of a TypeORM migration that runs some statements. Its name ends in its timestamp. */
export function migrationSource(className: string, statements: readonly string[]): string {
  const calls = statements.map((statement) => {
    const text = statement.replace(/[\\`]|\$\{/g, '\\$&').replaceAll('\n', '\n    ');
    return `    await runner.query(\`${text}\`);`;
  });
  return `import type { MigrationInterface, QueryRunner } from 'typeorm';

export class ${className} implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
${calls.join('\n')}
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Undoing this would lose history. Change the model and migrate forward.'));
  }
}
`;
}
