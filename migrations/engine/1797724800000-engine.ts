import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AnnalsEngine1797724800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    // Rights do not bind a table's owner, so this guard holds where a host gives only one role.
    await runner.query(`CREATE FUNCTION annals.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      RAISE EXCEPTION '%.% is append-only: % is refused', TG_TABLE_SCHEMA, TG_TABLE_NAME, TG_OP
        USING ERRCODE = 'insufficient_privilege', HINT = 'Write a new version through Annals.';
    END $$`);

    await runner.query(`CREATE TABLE annals.spaces (
      name text COLLATE "C" PRIMARY KEY,
      head bigint NOT NULL DEFAULT 0,
      head_at timestamptz,
      backfilling boolean NOT NULL DEFAULT true
    )`);
    await runner.query(`INSERT INTO annals.spaces (name) VALUES ('default')`);

    await runner.query(`CREATE TABLE annals.shapes (id integer PRIMARY KEY, tables jsonb NOT NULL)`);
    await runner.query(`INSERT INTO annals.shapes VALUES (0, '{}')`);

    await runner.query(`CREATE TABLE annals.commits (
      space text COLLATE "C" NOT NULL,
      number bigint NOT NULL,
      at timestamptz NOT NULL,
      author text,
      reason text,
      metadata jsonb,
      PRIMARY KEY (space, number),
      UNIQUE (space, at) INCLUDE (number)
    )`);

    await runner.query(`CREATE TABLE annals.tags (
      space text COLLATE "C" NOT NULL,
      name text COLLATE "C" NOT NULL,
      commit_number bigint NOT NULL,
      author text,
      created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
      PRIMARY KEY (space, name)
    )`);

    for (const table of ['shapes', 'commits', 'tags']) {
      await runner.query(`CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON annals.${table}
        FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
    }
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Undoing this would lose history. To remove Annals, drop the schema.'));
  }
}
