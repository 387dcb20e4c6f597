import { In, MoreThanOrEqual, type DataSource } from 'typeorm';
import { Appointment, Doctor } from './entities';

export interface Tables {
  appointment(key: string, asOf?: number): Promise<Appointment | null>;
  page(room: number, from: Date, first: number, asOf?: number): Promise<Appointment[]>;
  doctors(keys: readonly string[], asOf?: number): Promise<Doctor[]>;
  update(key: string, notes: string): Promise<Appointment | undefined>;
}

const COLUMNS = 'key, room, starts_at AS "startsAt", notes, doctor_key AS "doctorKey", rate_key AS "rateKey"';

/** Peer B keeps no history. */
export function plainTables({ manager }: DataSource): Tables {
  return {
    appointment: (key) => manager.findOneBy(Appointment, { key }),
    page: (room, from, take) =>
      manager.find(Appointment, {
        where: { room, startsAt: MoreThanOrEqual(from) },
        order: { startsAt: 'ASC', key: 'ASC' },
        take,
      }),
    doctors: (keys) => manager.findBy(Doctor, { key: In(keys) }),
    async update(key, notes) {
      const update = manager.createQueryBuilder().update(Appointment).set({ notes }).where({ key });
      const result = await update.returning(COLUMNS).execute();
      return (result.raw as Appointment[])[0];
    },
  };
}

/** Peer C appends each version. A filter has to wait until the newest versions are chosen, or it finds old ones. */
export function historyTables(dataSource: DataSource): Tables {
  const newest = (table: string, condition = 'true'): string =>
    `SELECT DISTINCT ON (key) * FROM history.${table}
     WHERE commit_number <= $1 AND ${condition} ORDER BY key, commit_number DESC`;
  const appointments = (rest: string, values: unknown[]): Promise<Appointment[]> =>
    dataSource.query(`SELECT ${COLUMNS}, $1::int AS "asOf" FROM ${rest}`, values);
  return {
    appointment: async (key, asOf) =>
      (await appointments(`(${newest('appointment', 'key = $2')}) AS newest`, [asOf, key]))[0] ?? null,
    page: (room, from, first, asOf) =>
      appointments(
        `(${newest('appointment')}) AS newest WHERE room = $2 AND starts_at >= $3 ORDER BY starts_at, key LIMIT $4`,
        [asOf, room, from, first],
      ),
    doctors: (keys, asOf) => dataSource.query(newest('doctor', 'key = ANY($2)'), [asOf, keys]),
    async update(key, notes) {
      const rows = await dataSource.query<Appointment[]>(
        `INSERT INTO history.appointment
         SELECT key, room, starts_at, $2, doctor_key, rate_key, nextval('history.commit_number')
         FROM history.appointment WHERE key = $1 ORDER BY commit_number DESC LIMIT 1 RETURNING ${COLUMNS}`,
        [key, notes],
      );
      return rows[0];
    },
  };
}
