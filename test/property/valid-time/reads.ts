// Each read is a GraphQL field beside the answer that the grid gives to it.
import { same, type Content } from '../reference';
import { fieldsOf, idsOf, IDS, INSTANTS, instantsOf, NOW, type Grid, type Version } from './grid';

export type Read = [field: string, answer: unknown];

const TIMED = [...idsOf('Rate'), ...idsOf('Offer')];
const keyOf = ({ id }: Version) => id.split(':')[1];
const brief = (row?: Version) => (row ? { key: keyOf(row), version: row.version } : null);
const list = (rows: Version[], show: (row: Version) => unknown = brief) => ({
  totalCount: rows.length,
  nodes: rows.map(show),
});
const page = (fields = '') => `{ totalCount nodes { key version ${fields} } }`;
const PAGE = 'orderBy: { key: ASC }, first: 5';

/** Every read of one commit. Live ones name no `asOf`, and add the default valid time. */
export function readsAt(grid: Grid, commit: number, live: boolean): Read[] {
  const asOf = live ? '' : `asOf: ${commit}`;
  return [
    ...INSTANTS.flatMap((at) => [
      ...stateReads(grid, commit, at, `${asOf} validAt: "${at}"`),
      ...(live ? [] : toolReads(grid, commit, at)),
    ]),
    ...stateReads(grid, commit, NOW, asOf),
    ...TIMED.map((id): Read => [
      `${id.split(':')[0]!.toLowerCase()}Timeline(id: "${id}" ${asOf} first: 10) { nodes { valid { from to } record { key version } } }`,
      { nodes: grid.spans(id, commit).map(({ valid, row }) => ({ valid, record: brief(row) })) },
    ]),
  ];
}

function stateReads(grid: Grid, commit: number, at: string, viewpoint: string): Read[] {
  const all = (type: string) => idsOf(type).flatMap((id) => grid.at(id, at, commit) ?? []);
  const followed = ({ content }: Version) => grid.at(`Rate:${content!.rate?.key}`, at, commit);
  const stale = ({ content }: Version, field: string) => {
    const pin = content![field];
    const fresh = pin && grid.at(`Rate:${pin.key}`, field === 'billed' ? content!.startsAt : at, commit);
    return Boolean(fresh) && fresh.version !== pin.pinnedVersion;
  };
  const pinOf = (row: Version, field: string) => {
    const pin = row.content![field];
    return {
      [field]: pin && { key: pin.key, version: pin.pinnedVersion },
      [`${field}Ref`]: pin && { stale: stale(row, field) },
    };
  };
  const offersOf = (rate: Version) => all('Offer').filter((offer) => followed(offer) === rate);
  const where = (name: string, filter: string, rows: Version[]): Read => [
    `${name}(${viewpoint} ${PAGE} where: ${filter}) ${page()}`,
    list(rows),
  ];

  return [
    ...idsOf('Rate').map((id): Read => {
      const row = grid.at(id, at, commit);
      return [
        `rate(id: "${id}" ${viewpoint}) { key version code amount }`,
        row ? { ...brief(row), ...row.content } : null,
      ];
    }),
    [
      `rates(${viewpoint} ${PAGE}) ${page(`offers(${PAGE}) ${page()}`)}`,
      list(all('Rate'), (row) => ({ ...brief(row), offers: list(offersOf(row)) })),
    ],
    [
      `offers(${viewpoint} ${PAGE}) ${page('amount rate { key version }')}`,
      list(all('Offer'), (row) => ({
        ...brief(row),
        amount: row.content!.amount,
        rate: brief(followed(row)),
      })),
    ],
    [
      `visits(${viewpoint} ${PAGE}) ${page('rate { key version } billed { key version } billedRef { stale } quoted { key version } quotedRef { stale }')}`,
      list(all('Visit'), (row) => ({
        ...brief(row),
        rate: brief(followed(row)),
        ...pinOf(row, 'billed'),
        ...pinOf(row, 'quoted'),
      })),
    ],
    where(
      'offers',
      '{ rate: { amount: { gt: 1 } } }',
      all('Offer').filter((row) => followed(row)?.content!.amount > 1),
    ),
    where(
      'visits',
      '{ or: [{ billedRef: { stale: true } }, { quotedRef: { stale: true } }] }',
      all('Visit').filter((row) => stale(row, 'billed') || stale(row, 'quoted')),
    ),
  ];
}

function toolReads(grid: Grid, commit: number, at: string): Read[] {
  const from = Math.floor(commit / 2);
  return IDS.filter((id) => TIMED.includes(id) || at === NOW).flatMap((id): Read[] => {
    const row = grid.at(id, at, commit);
    return [
      [
        `diff(id: "${id}" from: ${from} to: ${commit} validAt: "${at}") { field before after }`,
        changesOf(id, [grid.at(id, at, from)], row?.content),
      ],
      [
        `blame(id: "${id}" asOf: ${commit} validAt: "${at}") { field revision { version } }`,
        row ? fieldsOf(id).map((field) => ({ field, revision: { version: blamed(row, field, at) } })) : [],
      ],
    ];
  });
}

export function historyReads(grid: Grid): Read[] {
  return IDS.map((id) => [
    `history(id: "${id}") { nodes { version valid { from to } changes { field before after } } }`,
    {
      nodes: grid.log
        .filter((row) => row.id === id)
        .map(({ version, valid, content, replaced }) => ({
          version,
          valid,
          changes: changesOf(
            id,
            instantsOf(valid).map((at) => replaced[at]),
            content,
          ),
        })),
    },
  ]);
}

/** For each field, the earliest old value that differs from the new one; a gap's null only if no span's does. */
function changesOf(id: string, old: (Version | undefined)[], content?: Content | null) {
  const gapsLast = [...old.filter(Boolean), ...old.filter((row) => !row)];
  return fieldsOf(id).flatMap((field) => {
    const after = content?.[field] ?? null;
    const before = gapsLast.map((row) => row?.content![field] ?? null).find((value) => !same(value, after));
    return before === undefined ? [] : { field, before, after };
  });
}

function blamed(row: Version, field: string, at: string): number {
  const before = row.replaced[at];
  return before && same(before.content![field], row.content![field])
    ? blamed(before, field, at)
    : row.version;
}
