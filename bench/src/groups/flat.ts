import { query } from '../data/cluster';
import { clinic, deepClinic, type Dataset } from '../data/datasets';
import { instantAt, keyOf, RATES, VERSIONS, type Commits } from '../data/draw';
import { DEEP_KEY, deepSpans, deepVersions, SPAN_MINUTES } from '../data/load';
import { compare, type Comparison, type Side } from '../measure/compare';
import { drive } from '../measure/drive';
import { withServers, type Server } from '../measure/server';
import {
  inThePast,
  page,
  record,
  update,
  withVariables,
  withWrites,
  type Workload,
} from '../measure/workloads';
import { ANNALS, FIELDS, UNCACHED } from '../servers/contenders';
import type { Group } from './group';

export const flat: Group = async (cluster, options) => {
  const { scale } = options;
  const full = await clinic(cluster, scale);
  const tenth = await clinic(cluster, scale / 10, 'run_tenth');
  const deep = await deepClinic(cluster, scale);
  const rows = [
    ...(await withServers([[UNCACHED, deep]], async (server) =>
      compare(
        [...(await longHistory(server, scale)), ...(await validTime(server, scale, ', cache off'))],
        options,
      ),
    )),
    ...(await withServers([[ANNALS, deep]], async (server) =>
      compare(await validTime(server, scale), options),
    )),
  ];
  return withServers(
    [
      [ANNALS, full],
      [ANNALS, tenth],
    ],
    async (large, small) => {
      for (const server of [large, small]) {
        await drive(
          { server, workload: withWrites(inThePast(page)), clients: 16 },
          { seed: 5, seconds: options.seconds },
        );
      }
      rows.push(...(await compare([...(await lastPage(large)), ...moreData(large, small)], options)));
      return {
        'Targets, as the median time for one client': rows,
        'Server memory by the size of the data': [
          { Data: 'All', 'Peak MB': await large.stop() },
          { Data: 'A tenth', 'Peak MB': await small.stop() },
        ],
      };
    },
  );
};

async function longHistory(server: Server, scale: number): Promise<Comparison[]> {
  const commits = await commitsOfDeep(server.dataset, 'appointment', deepVersions(scale));
  const read = (key: string): Workload => withVariables(record, () => ({ key }));
  const history =
    (key: string): Workload =>
    () => ({
      query: `query ($id: ID!) { history(id: $id, last: ${VERSIONS - 1}) {
      nodes { version operation commit { number at } changes { field before after } } } }`,
      variables: { id: `Appointment:${key}` },
    });
  const pairs: [string, Workload, Workload][] = [
    ['read', read(DEEP_KEY), read(keyOf(0))],
    [
      'as-of',
      withVariables(read(DEEP_KEY), (draw) => ({ asOf: draw.commit(commits) })),
      inThePast(read(keyOf(0))),
    ],
    ['history page', history(DEEP_KEY), history(keyOf(0))],
    // Updates of one short record would soon make it a long one, so they are spread over all.
    ['update', withVariables(update, () => ({ id: `Appointment:${DEEP_KEY}` })), update],
  ];
  return pairs.map(([name, long, short]) => [
    `${deepVersions(scale)} versions against ${VERSIONS}, cache off: ${name}`,
    1.3,
    [server, long],
    [server, short],
  ]);
}

async function validTime(server: Server, scale: number, setting = ''): Promise<Comparison[]> {
  const spans = deepSpans(scale);
  const [, asOf] = await commitsOfDeep(server.dataset, 'tariff', spans);
  const read = (field: string, fixed: object): Side => [
    server,
    (_, draw) => ({
      query: `query ($key: String!, $validAt: Instant, $asOf: AsOf) {
        ${field}(key: $key, validAt: $validAt, asOf: $asOf) { key service amount } }`,
      variables: {
        key: draw.key(RATES),
        validAt: field === 'tariff' ? instantAt(draw.below(spans * SPAN_MINUTES)) : undefined,
        ...fixed,
      },
    }),
  ];
  const deep = { key: DEEP_KEY };
  return [
    [`Valid-time read against an ordinary one${setting}`, 1.5, read('tariff', {}), read('rate', {})],
    [`The same with ${spans} spans${setting}`, 1.5, read('tariff', deep), read('rate', {})],
    [
      `The same with ${spans} spans, both at a past commit${setting}`,
      1.5,
      read('tariff', { ...deep, asOf }),
      read('rate', { asOf }),
    ],
  ];
}

function moreData(large: Server, small: Server): Comparison[] {
  const workloads = { record, page, 'past record': inThePast(record), 'past page': inThePast(page), update };
  return Object.entries(workloads).map(([name, workload]) => [
    `Ten times the data: ${name}`,
    1.5,
    [large, workload],
    [small, workload],
  ]);
}

/** Pages through every appointment, by key. */
async function lastPage(server: Server): Promise<Comparison[]> {
  const body = await server.send({ query: '{ appointments(last: 51) { pageInfo { startCursor } } }' });
  const { data } = JSON.parse(body.toString()) as {
    data: { appointments: { pageInfo: { startCursor: string } } };
  };
  const pageAfter = (after?: string): Side => [
    server,
    () => ({
      query: `query ($after: String) { appointments(first: 50, after: $after) { nodes { ${FIELDS} } } }`,
      variables: { after },
    }),
  ];
  return [
    ['The last page against the first', 1.5, pageAfter(data.appointments.pageInfo.startCursor), pageAfter()],
  ];
}

async function commitsOfDeep({ ownerUrl }: Dataset, table: string, versions: number): Promise<Commits> {
  const [row] = await query<{ commits: Commits; count: number }>(
    ownerUrl,
    `SELECT ARRAY[min(commit_number), max(commit_number)]::int[] AS commits, count(*)::int
     FROM annals.${table}_versions WHERE key = '${DEEP_KEY}'`,
  );
  if (row?.count !== versions) throw new Error(`The deep ${table} does not have ${versions} versions.`);
  return row.commits;
}
