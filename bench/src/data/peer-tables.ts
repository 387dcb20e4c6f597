const APPOINTMENT = 'key, room, starts_at, notes, doctor_key, rate_key';

/** Copies Annals' records into `plain`, for A and B, and its versions into `history`, for C. */
export const PEER_TABLES_SQL = `
CREATE SCHEMA plain;
CREATE TABLE plain.doctor AS SELECT key, name, phone FROM annals.doctor_current ORDER BY key;
CREATE TABLE plain.rate AS SELECT key, service, amount FROM annals.rate_current ORDER BY key;
CREATE TABLE plain.appointment AS SELECT ${APPOINTMENT} FROM annals.appointment_current;
ALTER TABLE plain.doctor ADD PRIMARY KEY (key), ALTER name SET NOT NULL, ALTER phone SET NOT NULL;
ALTER TABLE plain.rate ADD PRIMARY KEY (key), ALTER service SET NOT NULL, ALTER amount SET NOT NULL;
ALTER TABLE plain.appointment ADD PRIMARY KEY (key),
  ALTER room SET NOT NULL, ALTER starts_at SET NOT NULL, ALTER notes SET NOT NULL,
  ALTER doctor_key SET NOT NULL, ADD FOREIGN KEY (doctor_key) REFERENCES plain.doctor,
  ALTER rate_key SET NOT NULL, ADD FOREIGN KEY (rate_key) REFERENCES plain.rate;
CREATE INDEX ON plain.appointment (room, starts_at, key);
CREATE INDEX ON plain.appointment (doctor_key);
CREATE INDEX ON plain.appointment (rate_key);
COMMENT ON COLUMN plain.appointment.starts_at IS '@behavior +orderBy';

CREATE SCHEMA history;
CREATE TABLE history.doctor AS
  SELECT key, name, phone, commit_number FROM annals.doctor_versions ORDER BY commit_number;
CREATE TABLE history.appointment AS
  SELECT ${APPOINTMENT}, commit_number FROM annals.appointment_versions ORDER BY commit_number;
CREATE UNIQUE INDEX ON history.doctor (key, commit_number DESC);
CREATE UNIQUE INDEX ON history.appointment (key, commit_number DESC);
ALTER TABLE history.appointment ADD FOREIGN KEY (rate_key) REFERENCES plain.rate;
CREATE SEQUENCE history.commit_number;
SELECT setval('history.commit_number', max(commit_number)) FROM history.appointment;
`;
