import type { MigrationInterface, QueryRunner } from 'typeorm';

// doctor: the entity is new.
// address: the entity is new.
// patient: the entity is new.
// care_team_member: the entity is new.
// billing_rate: the entity is new.
// appointment: the entity is new.
// observation: the entity is new.
export class Clinic1797724800001 implements MigrationInterface {
  /** What this makes of the tables that it changes. The next migration is generated from it. */
  readonly shapes = {
    doctor: {
      validTime: false,
      fields: {
        name: { type: 'text', nullable: false },
        email: { type: 'text', nullable: true },
        phone: { type: 'text', nullable: true },
        specialty: { type: 'text', nullable: true },
      },
      uniques: [['email']],
      indexes: [['name'], ['specialty']],
    },
    address: {
      validTime: false,
      fields: {
        street: { type: 'text', nullable: false },
        city: { type: 'text', nullable: false },
        postal_code: { type: 'text', nullable: true },
        country: { type: 'text', nullable: false, fill: 'US' },
      },
      uniques: [],
      indexes: [['city']],
    },
    patient: {
      validTime: false,
      fields: {
        name: { type: 'text', nullable: false },
        birth_date: { type: 'date', nullable: true },
        email: { type: 'text', nullable: true },
        allergies: { type: 'text[]', nullable: false, fill: [] },
        diagnosis: { type: 'text', nullable: true },
        address: { type: 'follows', nullable: true, target: 'address' },
      },
      uniques: [],
      indexes: [['address'], ['name']],
    },
    care_team_member: {
      validTime: false,
      fields: {
        doctor: { type: 'follows', nullable: false, target: 'doctor' },
        patient: { type: 'follows', nullable: false, target: 'patient' },
        role: { type: 'text', nullable: true },
      },
      uniques: [['doctor', 'patient']],
      indexes: [['doctor'], ['patient']],
    },
    billing_rate: {
      validTime: true,
      fields: {
        service: { type: 'text', nullable: false },
        amount: { type: 'decimal', nullable: false },
        currency: { type: 'text', nullable: false, fill: 'USD' },
      },
      uniques: [],
      indexes: [['service']],
    },
    appointment: {
      validTime: false,
      fields: {
        starts_at: { type: 'instant', nullable: false },
        notes: { type: 'text', nullable: true },
        doctor: { type: 'follows', nullable: false, target: 'doctor' },
        patient: { type: 'follows', nullable: true, target: 'patient' },
        rate: { type: 'pinned', nullable: true, target: 'billing_rate' },
        referrer: { type: 'selective', nullable: true, target: 'doctor' },
      },
      uniques: [],
      indexes: [['doctor'], ['patient'], ['rate'], ['referrer'], ['starts_at']],
    },
    observation: {
      validTime: true,
      fields: {
        patient: { type: 'follows', nullable: false, target: 'patient' },
        kind: { type: 'text', nullable: false },
        value: { type: 'decimal', nullable: true },
        unit: { type: 'text', nullable: true },
        metadata: { type: 'json', nullable: true },
        missing_reason: {
          type: 'enum',
          nullable: true,
          values: ['DECLINED', 'NOT_ASKED', 'NOT_PERFORMED', 'UNKNOWN'],
        },
      },
      uniques: [],
      indexes: [['kind'], ['patient']],
    },
  };

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`CREATE TABLE annals.doctor_versions (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      "name" text,
      "email" text,
      "phone" text,
      "specialty" text,
      _ordinal integer NOT NULL,
      _operation text NOT NULL,
      _changed text[] NOT NULL,
      _salt bytea,
      _digest bytea,
      _first integer GENERATED ALWAYS AS (1) STORED,
      PRIMARY KEY (space, key, version)
    )`);
    await runner.query(`CREATE INDEX doctor__as_of
      ON annals.doctor_versions (space, key, commit_number, version) WHERE commit_number > 0`);
    await runner.query(`CREATE INDEX doctor__log
      ON annals.doctor_versions (space, commit_number, _ordinal) WHERE _ordinal > 0`);
    await runner.query(`CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON annals.doctor_versions
      FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
    await runner.query(`CREATE TRIGGER erasure_only BEFORE UPDATE ON annals.doctor_versions
      FOR EACH ROW EXECUTE FUNCTION annals.refuse_all_but_erasure()`);
    await runner.query(`CREATE TABLE annals.doctor_current (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      "name" text NOT NULL,
      "email" text,
      "phone" text,
      "specialty" text,
      PRIMARY KEY (space, key)
    )`);
    await runner.query(`CREATE INDEX doctor__name__index__past
      ON annals.doctor_versions (space, "name", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(`CREATE INDEX doctor__name__index ON annals.doctor_current (space, "name", key)`);
    await runner.query(`CREATE INDEX doctor__specialty__index__past
      ON annals.doctor_versions (space, "specialty", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX doctor__specialty__index ON annals.doctor_current (space, "specialty", key)`,
    );
    await runner.query(`CREATE INDEX doctor__email__unique__past
      ON annals.doctor_versions (space, "email", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(`ALTER TABLE annals.doctor_current ADD CONSTRAINT doctor__email__unique
      UNIQUE (space, "email") DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`CREATE TABLE annals.address_versions (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      "street" text,
      "city" text,
      "postal_code" text,
      "country" text,
      _ordinal integer NOT NULL,
      _operation text NOT NULL,
      _changed text[] NOT NULL,
      _salt bytea,
      _digest bytea,
      _first integer GENERATED ALWAYS AS (1) STORED,
      PRIMARY KEY (space, key, version)
    )`);
    await runner.query(`CREATE INDEX address__as_of
      ON annals.address_versions (space, key, commit_number, version) WHERE commit_number > 0`);
    await runner.query(`CREATE INDEX address__log
      ON annals.address_versions (space, commit_number, _ordinal) WHERE _ordinal > 0`);
    await runner.query(`CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON annals.address_versions
      FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
    await runner.query(`CREATE TRIGGER erasure_only BEFORE UPDATE ON annals.address_versions
      FOR EACH ROW EXECUTE FUNCTION annals.refuse_all_but_erasure()`);
    await runner.query(`CREATE TABLE annals.address_current (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      "street" text NOT NULL,
      "city" text NOT NULL,
      "postal_code" text,
      "country" text NOT NULL,
      PRIMARY KEY (space, key)
    )`);
    await runner.query(`CREATE INDEX address__city__index__past
      ON annals.address_versions (space, "city", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(`CREATE INDEX address__city__index ON annals.address_current (space, "city", key)`);
    await runner.query(`CREATE TABLE annals.patient_versions (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      "name" text,
      "birth_date" date,
      "email" text,
      "allergies" text[],
      "diagnosis" text,
      "address_key" text COLLATE "C",
      _ordinal integer NOT NULL,
      _operation text NOT NULL,
      _changed text[] NOT NULL,
      _salt bytea,
      _digest bytea,
      _first integer GENERATED ALWAYS AS (1) STORED,
      PRIMARY KEY (space, key, version)
    )`);
    await runner.query(`CREATE INDEX patient__as_of
      ON annals.patient_versions (space, key, commit_number, version) WHERE commit_number > 0`);
    await runner.query(`CREATE INDEX patient__log
      ON annals.patient_versions (space, commit_number, _ordinal) WHERE _ordinal > 0`);
    await runner.query(`CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON annals.patient_versions
      FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
    await runner.query(`CREATE TRIGGER erasure_only BEFORE UPDATE ON annals.patient_versions
      FOR EACH ROW EXECUTE FUNCTION annals.refuse_all_but_erasure()`);
    await runner.query(`CREATE TABLE annals.patient_current (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      "name" text NOT NULL,
      "birth_date" date,
      "email" text,
      "allergies" text[] NOT NULL,
      "diagnosis" text,
      "address_key" text COLLATE "C",
      PRIMARY KEY (space, key)
    )`);
    await runner.query(`CREATE INDEX patient__address__index__past
      ON annals.patient_versions (space, "address_key", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX patient__address__index ON annals.patient_current (space, "address_key", key)`,
    );
    await runner.query(`CREATE INDEX patient__name__index__past
      ON annals.patient_versions (space, "name", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(`CREATE INDEX patient__name__index ON annals.patient_current (space, "name", key)`);
    await runner.query(`CREATE TABLE annals.care_team_member_versions (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      "doctor_key" text COLLATE "C",
      "patient_key" text COLLATE "C",
      "role" text,
      _ordinal integer NOT NULL,
      _operation text NOT NULL,
      _changed text[] NOT NULL,
      _salt bytea,
      _digest bytea,
      _first integer GENERATED ALWAYS AS (1) STORED,
      PRIMARY KEY (space, key, version)
    )`);
    await runner.query(`CREATE INDEX care_team_member__as_of
      ON annals.care_team_member_versions (space, key, commit_number, version) WHERE commit_number > 0`);
    await runner.query(`CREATE INDEX care_team_member__log
      ON annals.care_team_member_versions (space, commit_number, _ordinal) WHERE _ordinal > 0`);
    await runner.query(`CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON annals.care_team_member_versions
      FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
    await runner.query(`CREATE TRIGGER erasure_only BEFORE UPDATE ON annals.care_team_member_versions
      FOR EACH ROW EXECUTE FUNCTION annals.refuse_all_but_erasure()`);
    await runner.query(`CREATE TABLE annals.care_team_member_current (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      "doctor_key" text COLLATE "C" NOT NULL,
      "patient_key" text COLLATE "C" NOT NULL,
      "role" text,
      PRIMARY KEY (space, key)
    )`);
    await runner.query(`CREATE INDEX care_team_member__doctor__index__past
      ON annals.care_team_member_versions (space, "doctor_key", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX care_team_member__doctor__index ON annals.care_team_member_current (space, "doctor_key", key)`,
    );
    await runner.query(`CREATE INDEX care_team_member__patient__index__past
      ON annals.care_team_member_versions (space, "patient_key", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX care_team_member__patient__index ON annals.care_team_member_current (space, "patient_key", key)`,
    );
    await runner.query(`CREATE INDEX care_team_member__doctor__patient__unique__past
      ON annals.care_team_member_versions (space, "doctor_key", "patient_key", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(`ALTER TABLE annals.care_team_member_current ADD CONSTRAINT care_team_member__doctor__patient__unique
      UNIQUE (space, "doctor_key", "patient_key") DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`CREATE TABLE annals.billing_rate_versions (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      valid_from timestamptz NOT NULL,
      valid_to timestamptz CHECK (valid_to > valid_from),
      "service" text,
      "amount" numeric,
      "currency" text,
      _ordinal integer NOT NULL,
      _operation text NOT NULL,
      _changed text[] NOT NULL,
      _salt bytea,
      _digest bytea,
      _first integer GENERATED ALWAYS AS (1) STORED,
      PRIMARY KEY (space, key, version)
    )`);
    await runner.query(`CREATE INDEX billing_rate__as_of
      ON annals.billing_rate_versions (space, key, commit_number, version) WHERE commit_number > 0`);
    await runner.query(`CREATE INDEX billing_rate__log
      ON annals.billing_rate_versions (space, commit_number, _ordinal) WHERE _ordinal > 0`);
    await runner.query(`CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON annals.billing_rate_versions
      FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
    await runner.query(`CREATE TRIGGER erasure_only BEFORE UPDATE ON annals.billing_rate_versions
      FOR EACH ROW EXECUTE FUNCTION annals.refuse_all_but_erasure()`);
    await runner.query(`CREATE TABLE annals.billing_rate_current (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      valid_from timestamptz NOT NULL,
      valid_to timestamptz CHECK (valid_to > valid_from),
      "service" text NOT NULL,
      "amount" numeric NOT NULL,
      "currency" text NOT NULL,
      PRIMARY KEY (space, key, valid_from)
    )`);
    await runner.query(`CREATE INDEX billing_rate__service__index__past
      ON annals.billing_rate_versions (space, "service", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX billing_rate__service__index ON annals.billing_rate_current (space, "service", key)`,
    );
    await runner.query(`CREATE TABLE annals.appointment_versions (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      "starts_at" timestamptz,
      "notes" text,
      "doctor_key" text COLLATE "C",
      "patient_key" text COLLATE "C",
      "rate_key" text COLLATE "C",
      "rate_version" integer,
      "referrer_key" text COLLATE "C",
      "referrer_version" integer,
      _ordinal integer NOT NULL,
      _operation text NOT NULL,
      _changed text[] NOT NULL,
      _salt bytea,
      _digest bytea,
      _first integer GENERATED ALWAYS AS (1) STORED,
      PRIMARY KEY (space, key, version)
    )`);
    await runner.query(`CREATE INDEX appointment__as_of
      ON annals.appointment_versions (space, key, commit_number, version) WHERE commit_number > 0`);
    await runner.query(`CREATE INDEX appointment__log
      ON annals.appointment_versions (space, commit_number, _ordinal) WHERE _ordinal > 0`);
    await runner.query(`CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON annals.appointment_versions
      FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
    await runner.query(`CREATE TRIGGER erasure_only BEFORE UPDATE ON annals.appointment_versions
      FOR EACH ROW EXECUTE FUNCTION annals.refuse_all_but_erasure()`);
    await runner.query(`CREATE TABLE annals.appointment_current (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      "starts_at" timestamptz NOT NULL,
      "notes" text,
      "doctor_key" text COLLATE "C" NOT NULL,
      "patient_key" text COLLATE "C",
      "rate_key" text COLLATE "C",
      "rate_version" integer,
      "referrer_key" text COLLATE "C",
      "referrer_version" integer,
      PRIMARY KEY (space, key)
    )`);
    await runner.query(`CREATE INDEX appointment__doctor__index__past
      ON annals.appointment_versions (space, "doctor_key", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX appointment__doctor__index ON annals.appointment_current (space, "doctor_key", key)`,
    );
    await runner.query(`CREATE INDEX appointment__patient__index__past
      ON annals.appointment_versions (space, "patient_key", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX appointment__patient__index ON annals.appointment_current (space, "patient_key", key)`,
    );
    await runner.query(`CREATE INDEX appointment__rate__index__past
      ON annals.appointment_versions (space, "rate_key", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX appointment__rate__index ON annals.appointment_current (space, "rate_key", key)`,
    );
    await runner.query(`CREATE INDEX appointment__referrer__index__past
      ON annals.appointment_versions (space, "referrer_key", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX appointment__referrer__index ON annals.appointment_current (space, "referrer_key", key)`,
    );
    await runner.query(`CREATE INDEX appointment__starts_at__index__past
      ON annals.appointment_versions (space, "starts_at", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX appointment__starts_at__index ON annals.appointment_current (space, "starts_at", key)`,
    );
    await runner.query(`CREATE TABLE annals.observation_versions (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      valid_from timestamptz NOT NULL,
      valid_to timestamptz CHECK (valid_to > valid_from),
      "patient_key" text COLLATE "C",
      "kind" text,
      "value" numeric,
      "unit" text,
      "metadata" jsonb,
      "missing_reason" text,
      _ordinal integer NOT NULL,
      _operation text NOT NULL,
      _changed text[] NOT NULL,
      _salt bytea,
      _digest bytea,
      _first integer GENERATED ALWAYS AS (1) STORED,
      PRIMARY KEY (space, key, version)
    )`);
    await runner.query(`CREATE INDEX observation__as_of
      ON annals.observation_versions (space, key, commit_number, version) WHERE commit_number > 0`);
    await runner.query(`CREATE INDEX observation__log
      ON annals.observation_versions (space, commit_number, _ordinal) WHERE _ordinal > 0`);
    await runner.query(`CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON annals.observation_versions
      FOR EACH STATEMENT EXECUTE FUNCTION annals.refuse_change()`);
    await runner.query(`CREATE TRIGGER erasure_only BEFORE UPDATE ON annals.observation_versions
      FOR EACH ROW EXECUTE FUNCTION annals.refuse_all_but_erasure()`);
    await runner.query(`CREATE TABLE annals.observation_current (
      space text COLLATE "C" NOT NULL,
      key text COLLATE "C" NOT NULL,
      version integer NOT NULL,
      commit_number bigint NOT NULL,
      valid_from timestamptz NOT NULL,
      valid_to timestamptz CHECK (valid_to > valid_from),
      "patient_key" text COLLATE "C" NOT NULL,
      "kind" text NOT NULL,
      "value" numeric,
      "unit" text,
      "metadata" jsonb,
      "missing_reason" text,
      PRIMARY KEY (space, key, valid_from)
    )`);
    await runner.query(`CREATE INDEX observation__kind__index__past
      ON annals.observation_versions (space, "kind", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX observation__kind__index ON annals.observation_current (space, "kind", key)`,
    );
    await runner.query(`CREATE INDEX observation__patient__index__past
      ON annals.observation_versions (space, "patient_key", key, commit_number, version) WHERE _salt IS NOT NULL`);
    await runner.query(
      `CREATE INDEX observation__patient__index ON annals.observation_current (space, "patient_key", key)`,
    );
    await runner.query(`ALTER TABLE annals.patient_versions ADD CONSTRAINT patient__address__follows
      FOREIGN KEY (space, "address_key", _first)
      REFERENCES annals.address_versions (space, key, version) DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`ALTER TABLE annals.care_team_member_versions ADD CONSTRAINT care_team_member__doctor__follows
      FOREIGN KEY (space, "doctor_key", _first)
      REFERENCES annals.doctor_versions (space, key, version) DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`ALTER TABLE annals.care_team_member_versions ADD CONSTRAINT care_team_member__patient__follows
      FOREIGN KEY (space, "patient_key", _first)
      REFERENCES annals.patient_versions (space, key, version) DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`ALTER TABLE annals.appointment_versions ADD CONSTRAINT appointment__doctor__follows
      FOREIGN KEY (space, "doctor_key", _first)
      REFERENCES annals.doctor_versions (space, key, version) DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`ALTER TABLE annals.appointment_versions ADD CONSTRAINT appointment__patient__follows
      FOREIGN KEY (space, "patient_key", _first)
      REFERENCES annals.patient_versions (space, key, version) DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`ALTER TABLE annals.appointment_versions ADD CONSTRAINT appointment__rate__pins
      FOREIGN KEY (space, "rate_key", "rate_version")
      REFERENCES annals.billing_rate_versions (space, key, version) DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`ALTER TABLE annals.appointment_versions ADD CONSTRAINT appointment__referrer__follows
      FOREIGN KEY (space, "referrer_key", _first)
      REFERENCES annals.doctor_versions (space, key, version) DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`ALTER TABLE annals.appointment_versions ADD CONSTRAINT appointment__referrer__pins
      FOREIGN KEY (space, "referrer_key", "referrer_version")
      REFERENCES annals.doctor_versions (space, key, version) DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`ALTER TABLE annals.observation_versions ADD CONSTRAINT observation__patient__follows
      FOREIGN KEY (space, "patient_key", _first)
      REFERENCES annals.patient_versions (space, key, version) DEFERRABLE INITIALLY DEFERRED`);
    await runner.query(`INSERT INTO annals.shapes (id, tables)
    SELECT id + 1, tables || '{
      "doctor": {"validTime":false,"fields":{"name":{"type":"text","nullable":false},"email":{"type":"text","nullable":true},"phone":{"type":"text","nullable":true},"specialty":{"type":"text","nullable":true}},"uniques":[["email"]],"indexes":[["name"],["specialty"]]},
      "address": {"validTime":false,"fields":{"street":{"type":"text","nullable":false},"city":{"type":"text","nullable":false},"postal_code":{"type":"text","nullable":true},"country":{"type":"text","nullable":false,"fill":"US"}},"uniques":[],"indexes":[["city"]]},
      "patient": {"validTime":false,"fields":{"name":{"type":"text","nullable":false},"birth_date":{"type":"date","nullable":true},"email":{"type":"text","nullable":true},"allergies":{"type":"text[]","nullable":false,"fill":[]},"diagnosis":{"type":"text","nullable":true},"address":{"type":"follows","nullable":true,"target":"address"}},"uniques":[],"indexes":[["address"],["name"]]},
      "care_team_member": {"validTime":false,"fields":{"doctor":{"type":"follows","nullable":false,"target":"doctor"},"patient":{"type":"follows","nullable":false,"target":"patient"},"role":{"type":"text","nullable":true}},"uniques":[["doctor","patient"]],"indexes":[["doctor"],["patient"]]},
      "billing_rate": {"validTime":true,"fields":{"service":{"type":"text","nullable":false},"amount":{"type":"decimal","nullable":false},"currency":{"type":"text","nullable":false,"fill":"USD"}},"uniques":[],"indexes":[["service"]]},
      "appointment": {"validTime":false,"fields":{"starts_at":{"type":"instant","nullable":false},"notes":{"type":"text","nullable":true},"doctor":{"type":"follows","nullable":false,"target":"doctor"},"patient":{"type":"follows","nullable":true,"target":"patient"},"rate":{"type":"pinned","nullable":true,"target":"billing_rate"},"referrer":{"type":"selective","nullable":true,"target":"doctor"}},"uniques":[],"indexes":[["doctor"],["patient"],["rate"],["referrer"],["starts_at"]]},
      "observation": {"validTime":true,"fields":{"patient":{"type":"follows","nullable":false,"target":"patient"},"kind":{"type":"text","nullable":false},"value":{"type":"decimal","nullable":true},"unit":{"type":"text","nullable":true},"metadata":{"type":"json","nullable":true},"missing_reason":{"type":"enum","nullable":true,"values":["DECLINED","NOT_ASKED","NOT_PERFORMED","UNKNOWN"]}},"uniques":[],"indexes":[["kind"],["patient"]]}
    }'
    FROM annals.shapes ORDER BY id DESC LIMIT 1`);
  }

  down(): Promise<void> {
    return Promise.reject(
      new Error('Undoing this would lose history. Change the model and migrate forward.'),
    );
  }
}
