import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only';

export class AnnalsEngineArchive1797724800003 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE TABLE annals.archives (
      space text COLLATE "C" NOT NULL,
      id bigint GENERATED ALWAYS AS IDENTITY,
      action text NOT NULL CHECK (action IN ('ARCHIVE', 'RESTORE')),
      horizon bigint NOT NULL,
      file_hash bytea NOT NULL,
      role text NOT NULL DEFAULT session_user,
      at timestamptz NOT NULL DEFAULT now(),
      PRIMARY KEY (space, id)
    )`);
    await runner.query(`CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON annals.archives
      FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);

    // The commit from which every read is whole, or null while no archive is out.
    await runner.query(`CREATE FUNCTION annals.horizon(text) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
    BEGIN
      RETURN (SELECT max(a.horizon) FROM annals.archives a WHERE a.space = $1 AND a.action = 'ARCHIVE'
        AND NOT EXISTS (
          SELECT FROM annals.archives r WHERE r.space = $1 AND r.id > a.id AND r.file_hash = a.file_hash));
    END $$`);

    // Being stable, it sees the log in the same snapshot as its statement sees the versions.
    await runner.query(`CREATE FUNCTION annals.refuse_archived(space text, commit_number bigint) RETURNS boolean
    LANGUAGE plpgsql STABLE AS $$
    DECLARE
      horizon bigint := annals.horizon(space);
    BEGIN
      IF commit_number < horizon THEN
        RAISE EXCEPTION 'archived before commit %', horizon USING ERRCODE = 'AN001', DETAIL = horizon;
      END IF;
      RETURN true;
    END $$`);

    // For a version that has lost its content: the horizon, or null if an erasure took it.
    await runner.query(`CREATE FUNCTION annals.archived_until(versions regclass, space text, key text, version integer)
    RETURNS bigint LANGUAGE plpgsql STABLE AS $$
    DECLARE
      horizon bigint := annals.horizon(space);
      erased boolean;
    BEGIN
      IF horizon IS NULL THEN RETURN NULL; END IF;
      EXECUTE format('SELECT EXISTS (SELECT FROM %s WHERE space = $1 AND key = $2 AND version > $3
        AND _operation = ''ERASE'')', versions) INTO erased USING space, key, version;
      RETURN CASE WHEN NOT erased THEN horizon END;
    END $$`);

    // An update still passes only on evidence: an erasure, or a log entry of this very transaction.
    await runner.query(`CREATE OR REPLACE FUNCTION annals.refuse_all_but_erasure() RETURNS trigger
    LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
    DECLARE
      old_cells jsonb := to_jsonb(OLD);
      keeps_outline boolean;
      clears boolean;
      logged text;
      newest text;
      erased boolean;
    BEGIN
      SELECT bool_and(cell.value = old_cells -> cell.key) FILTER (WHERE annals.is_outline(cell.key)),
        bool_and(cell.value = 'null') FILTER (WHERE NOT annals.is_outline(cell.key))
        INTO keeps_outline, clears FROM jsonb_each(to_jsonb(NEW) - '_first') cell;
      SELECT action INTO logged FROM annals.archives
        WHERE space = OLD.space AND at = now() AND OLD.commit_number < horizon ORDER BY id DESC LIMIT 1;

      IF keeps_outline AND clears THEN
        IF logged = 'ARCHIVE' THEN RETURN NEW; END IF;
        EXECUTE format('SELECT _operation FROM %s WHERE space = $1 AND key = $2 ORDER BY version DESC LIMIT 1',
          TG_RELID::regclass) INTO newest USING OLD.space, OLD.key;
        IF newest = 'ERASE' THEN RETURN NEW; END IF;
      ELSIF keeps_outline AND logged = 'RESTORE'
        AND OLD._digest IS NOT NULL AND OLD._salt IS NULL AND NEW._salt IS NOT NULL THEN
        EXECUTE format('SELECT EXISTS (SELECT FROM %s WHERE space = $1 AND key = $2 AND version > $3
          AND _operation = ''ERASE'')', TG_RELID::regclass) INTO erased USING OLD.space, OLD.key, OLD.version;
        IF NOT erased THEN RETURN NEW; END IF;
      END IF;
      RAISE EXCEPTION '%.% is append-only: % is refused', TG_TABLE_SCHEMA, TG_TABLE_NAME, TG_OP
        USING ERRCODE = 'insufficient_privilege', HINT = 'Write a new version through Annals.';
    END $$`);
  }
}
