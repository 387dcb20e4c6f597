import type { MigrationInterface, QueryRunner } from 'typeorm';

export abstract class ForwardOnly implements MigrationInterface {
  abstract up(runner: QueryRunner): Promise<void>;

  down(): Promise<void> {
    return Promise.reject(new Error('Undoing this would lose history. To remove Annals, drop the schema.'));
  }
}
