import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only';

export class AnnalsEngine1797724800000 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    // Rights do not bind a table's owner, so this guard holds where a host gives only one role.
    await runner.query(`CREATE FUNCTION annals.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      RAISE EXCEPTION '%.% is append-only: % is refused', TG_TABLE_SCHEMA, TG_TABLE_NAME, TG_OP
        USING ERRCODE = 'insufficient_privilege', HINT = 'Write a new version through Annals.';
    END $$`);

    await runner.query(`CREATE FUNCTION annals.is_outline(name text) RETURNS boolean LANGUAGE sql IMMUTABLE
      RETURN name IN ('space', 'key', 'version', 'commit_number', 'valid_from', 'valid_to',
        '_ordinal', '_operation', '_changed', '_digest', '_first')`);

    // No setting switches this off. An update passes on its own evidence: it clears everything but the
    // outline, and the record's newest version is the erasure that accounts for it.
    await runner.query(`CREATE FUNCTION annals.refuse_all_but_erasure() RETURNS trigger
    LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
    DECLARE
      newest text;
    BEGIN
      EXECUTE format('SELECT _operation FROM %s WHERE space = $1 AND key = $2 ORDER BY version DESC LIMIT 1',
        TG_RELID::regclass) INTO newest USING OLD.space, OLD.key;
      IF newest = 'ERASE' AND NOT EXISTS (
        SELECT FROM jsonb_each(to_jsonb(NEW) - '_first') cell
        WHERE cell.value <> CASE WHEN annals.is_outline(cell.key) THEN to_jsonb(OLD) -> cell.key ELSE 'null' END
      ) THEN
        RETURN NEW;
      END IF;
      RAISE EXCEPTION '%.% is append-only: % is refused', TG_TABLE_SCHEMA, TG_TABLE_NAME, TG_OP
        USING ERRCODE = 'insufficient_privilege', HINT = 'Write a new version through Annals.';
    END $$`);

    // It finds the columns itself, so that it also clears those that the caller's model does not know.
    await runner.query(`CREATE FUNCTION annals.erase(stem text, space text, key text) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    DECLARE
      versions regclass := format('annals.%I', stem || '_versions');
    BEGIN
      EXECUTE format('UPDATE %s SET %s WHERE space = $1 AND key = $2 AND _digest IS NOT NULL', versions, (
        SELECT string_agg(format('%I = NULL', attname), ', ') FROM pg_attribute
        WHERE attrelid = versions AND attnum > 0 AND NOT attisdropped AND NOT annals.is_outline(attname)
      )) USING space, key;
    END $$`);
    await runner.query('REVOKE ALL ON FUNCTION annals.erase FROM PUBLIC');

    await runner.query(`CREATE TABLE annals.spaces (
      name text COLLATE "C" PRIMARY KEY,
      head bigint NOT NULL DEFAULT 0,
      head_at timestamptz,
      head_hash bytea,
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
      approver text,
      reason text,
      metadata jsonb,
      shape integer NOT NULL,
      hash bytea NOT NULL,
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

    // Not history, and so not append-only: the owner may delete old receipts.
    await runner.query(`CREATE TABLE annals.receipts (
      space text COLLATE "C" NOT NULL,
      id bytea NOT NULL,
      fingerprint bytea NOT NULL,
      commit_number bigint,
      answer jsonb NOT NULL,
      created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
      PRIMARY KEY (space, id)
    )`);

    await runner.query(`CREATE UNLOGGED TABLE annals.source_lines (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      line integer NOT NULL,
      valid_from timestamptz NOT NULL,
      valid_to timestamptz,
      PRIMARY KEY (space, key, line)
    )`);

    for (const table of ['shapes', 'commits', 'tags']) {
      await runner.query(`CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON annals.${table}
        FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
    }
  }
}
