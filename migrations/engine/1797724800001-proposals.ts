import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only';

export class AnnalsEngineProposals1797724800001 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE TABLE annals.proposals (
      space text COLLATE "C" NOT NULL,
      id bigint NOT NULL,
      author text,
      reason text,
      at timestamptz NOT NULL,
      PRIMARY KEY (space, id)
    )`);

    // Only "cells" holds content. It is null once the record has been erased.
    await runner.query(`CREATE TABLE annals.proposal_changes (
      space text COLLATE "C" NOT NULL,
      proposal bigint NOT NULL,
      ordinal integer NOT NULL,
      stem text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      verb text NOT NULL CHECK (verb IN ('create', 'put', 'update', 'delete')),
      base integer NOT NULL,
      valid jsonb,
      keeps jsonb NOT NULL,
      cells jsonb,
      PRIMARY KEY (space, proposal, ordinal),
      FOREIGN KEY (space, proposal) REFERENCES annals.proposals
    )`);
    await runner.query('CREATE INDEX ON annals.proposal_changes (space, stem, key)');

    // A proposal with no row here is pending, and the key lets it be decided only once.
    await runner.query(`CREATE TABLE annals.proposal_decisions (
      space text COLLATE "C" NOT NULL,
      proposal bigint NOT NULL,
      status text NOT NULL CHECK (status IN ('APPROVED', 'REJECTED', 'WITHDRAWN')),
      author text,
      reason text,
      at timestamptz NOT NULL,
      commit_number bigint,
      PRIMARY KEY (space, proposal),
      FOREIGN KEY (space, proposal) REFERENCES annals.proposals
    )`);

    // As with versions, an update passes on its own evidence: it clears the content and nothing else, and
    // the record's newest version is the erasure that accounts for it.
    await runner.query(`CREATE FUNCTION annals.refuse_all_but_proposal_erasure() RETURNS trigger
    LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
    DECLARE
      newest text;
    BEGIN
      EXECUTE format('SELECT _operation FROM annals.%I WHERE space = $1 AND key = $2 ORDER BY version DESC LIMIT 1',
        OLD.stem || '_versions') INTO newest USING OLD.space, OLD.key;
      IF newest = 'ERASE' AND NEW.cells IS NULL AND to_jsonb(NEW) - 'cells' = to_jsonb(OLD) - 'cells' THEN
        RETURN NEW;
      END IF;
      RAISE EXCEPTION '%.% is append-only: % is refused', TG_TABLE_SCHEMA, TG_TABLE_NAME, TG_OP
        USING ERRCODE = 'insufficient_privilege', HINT = 'Withdraw the proposal through Annals.';
    END $$`);
    await runner.query(`CREATE TRIGGER erasure_only BEFORE UPDATE ON annals.proposal_changes
      FOR EACH ROW EXECUTE FUNCTION annals.refuse_all_but_proposal_erasure()`);

    await runner.query(`CREATE FUNCTION annals.erase_proposed(text, text, text) RETURNS void
    LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
      UPDATE annals.proposal_changes SET cells = NULL
      WHERE stem = $1 AND space = $2 AND key = $3 AND cells IS NOT NULL
    $$`);
    await runner.query('REVOKE ALL ON FUNCTION annals.erase_proposed FROM PUBLIC');

    for (const [table, refused] of Object.entries({
      proposals: 'UPDATE OR DELETE OR TRUNCATE',
      proposal_decisions: 'UPDATE OR DELETE OR TRUNCATE',
      proposal_changes: 'DELETE OR TRUNCATE',
    })) {
      await runner.query(`CREATE TRIGGER append_only BEFORE ${refused} ON annals.${table}
        FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
    }
  }
}
