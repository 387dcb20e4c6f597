import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only';

export class AnnalsEngineReadAudit1797724800002 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    // No foreign keys: they would have every read lock the rows that it names.
    await runner.query(`CREATE TABLE annals.record_reads (
      space text COLLATE "C" NOT NULL,
      at timestamptz NOT NULL DEFAULT statement_timestamp(),
      number bigint GENERATED ALWAYS AS IDENTITY,
      reader text COLLATE "C",
      entity text COLLATE "C" NOT NULL,
      key text COLLATE "C",
      version integer,
      commit_number bigint NOT NULL,
      valid_at timestamptz NOT NULL,
      PRIMARY KEY (space, at, number),
      CHECK ((key IS NULL) = (version IS NULL))
    )`);
    await runner.query('CREATE INDEX ON annals.record_reads (space, reader, at, number)');
    await runner.query('CREATE INDEX ON annals.record_reads (space, entity, key, at, number)');
    await runner.query(`CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON annals.record_reads
      FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
  }
}
