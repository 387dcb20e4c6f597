import { Client } from 'pg';
import { query } from '../data/cluster';
import { clinic, withSession, type Dataset } from '../data/datasets';
import { COMMIT_SIZE, Draw, keyOf } from '../data/draw';
import { Appointment } from '../data/model';
import { withServers } from '../measure/server';
import { interleave, median, milliseconds } from '../measure/statistics';
import { assertSameData, record, update, withVariables } from '../measure/workloads';
import type { Options } from '../options';
import { target, type Findings, type Row } from '../report';
import { A, ANNALS, B } from '../servers/contenders';
import type { Group } from './group';
import { combine, race } from './race';

const COMMITS_PER_ROUND = 5;

export const writes: Group = async (cluster, options) => {
  const dataset = await clinic(cluster, options.scale);
  const storage = await storedBytes(dataset);
  await withServers(
    [ANNALS, A, B].map((contender) => [contender, dataset]),
    async (...servers) => {
      await assertSameData(
        servers,
        withVariables(update, () => ({ notes: 'Checked' })),
        20,
      );
      await assertSameData(servers, record, 20);
    },
  );
  const lanes = [ANNALS, A, B].map((contender) => ({
    name: contender.name,
    contender,
    workload: update,
    clients: 32,
    target: contender === A ? 1.2 : undefined,
  }));
  return combine(
    await race('Single updates', lanes, dataset, options),
    await largeCommits(dataset, options),
    {
      'Bytes stored for each row of appointments, as loaded': storage,
    },
  );
};

/** Both sides write the same new appointments. */
async function largeCommits(dataset: Dataset, { rounds }: Options): Promise<Findings> {
  const rowsOf = (turn: number): ({ key: string } & ReturnType<Draw['appointment']>)[] => {
    const draw = new Draw(dataset.scale, turn + 4);
    return Array.from({ length: COMMIT_SIZE }, (_, index) => ({
      key: keyOf(draw.appointments + turn * COMMIT_SIZE + index),
      ...draw.appointment(),
    }));
  };
  const tuples = rowsOf(0).map(
    (_, row) => `(${[1, 2, 3, 4, 5, 6].map((column) => `$${row * 6 + column}`).join()})`,
  );
  const insert = `INSERT INTO plain.appointment (key, room, starts_at, notes, doctor_key, rate_key) VALUES ${tuples.join()}`;

  const client = new Client(dataset.ownerUrl);
  await client.connect();
  const times = await withSession(dataset, (session) => {
    const writers: ((rows: ReturnType<typeof rowsOf>) => Promise<unknown>)[] = [
      (rows) =>
        session.commitChanges((changes) => {
          for (const { key, ...input } of rows) changes.create(Appointment, input, { key });
        }),
      (rows) =>
        client.query(
          insert,
          rows.flatMap((row) => Object.values(row)),
        ),
    ];
    return interleave(writers, (rounds + 1) * COMMITS_PER_ROUND, (write, turn) => {
      const rows = rowsOf(turn);
      return milliseconds(() => write(rows));
    });
  }).finally(() => client.end());

  const [ours, plain] = times.map((each) => each.slice(COMMITS_PER_ROUND)) as [number[], number[]];
  return {
    Targets: [target('A commit of 1,000, against one INSERT', median(ours) / median(plain), '≤', 4)],
    'A commit of 1,000': [
      { Writer: 'Annals', 'Median ms': median(ours), rounds: ours },
      { Writer: 'Multi-row INSERT', 'Median ms': median(plain), rounds: plain },
    ],
  };
}

function storedBytes({ ownerUrl }: Dataset): Promise<Row[]> {
  const tables = [
    'annals.appointment_versions',
    'annals.appointment_current',
    'plain.appointment',
    'history.appointment',
  ];
  const selects = tables.map(
    (table) => `SELECT '${table}' AS "Table", count(*)::int AS "Rows",
      (pg_table_size('${table}') / count(*))::int AS "Data",
      (pg_indexes_size('${table}') / count(*))::int AS "Indexes",
      (pg_total_relation_size('${table}') / count(*))::int AS "Total" FROM ${table}`,
  );
  return query<Row>(ownerUrl, selects.join(' UNION ALL '));
}
