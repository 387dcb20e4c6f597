import { useApi } from '../support/api';
import { Company, replay, Sector } from './companies';
import { describeWithSp500, readRevisions } from './sp500';

const TABLE = `query ($at: AsOf) {
  companies(asOf: $at, first: 1000, orderBy: { key: ASC }) { nodes { symbol: key name sector { name } } }
}`;

const BY_SECTOR = `query ($from: Instant!, $to: Instant!) {
  companySeries(axis: RECORDED, from: $from, to: $to, step: YEAR, groupBy: ["sector.name"]) {
    at groups { keys count }
  }
}`;

describeWithSp500('the history of the S&P 500', () => {
  const api = useApi({ entities: [Sector, Company] });

  let revisions: ReturnType<typeof readRevisions>;
  beforeAll(async () => {
    revisions = readRevisions();
    await replay(api.space('sp500').session, revisions);
  }, 120_000);

  test("companies by sector at each year's end equal a count made from the files", async () => {
    const [first, last] = [revisions[0]!, revisions.at(-1)!].map(({ at }) => new Date(at).getUTCFullYear());
    const ends = Array.from({ length: last! - first! + 1 }, (_, n) => `${first! + n}-12-31T23:59:59.999999Z`);
    const { companySeries } = await api.space('sp500').data(BY_SECTOR, { from: ends[0], to: ends.at(-1) });

    expect(ends.length).toBeGreaterThan(10);
    expect(
      companySeries.map(({ at, groups }: any) => ({
        at,
        counts: new Map(groups.map(({ keys, count }: any) => [keys['sector.name'], count])),
      })),
    ).toEqual(
      ends.map((at) => {
        const { rows } = revisions.filter((each) => Date.parse(each.at) <= Date.parse(at)).at(-1)!;
        const counts = new Map();
        for (const { sector } of rows) counts.set(sector, (counts.get(sector) ?? 0) + 1);
        return { at, counts };
      }),
    );
  });

  test('each of the 189 revisions reads back as its file', async () => {
    const { data } = api.space('sp500');
    expect(revisions).toHaveLength(189);

    for (const { at, rows } of revisions) {
      const { nodes } = (await data(TABLE, { at })).companies;
      expect({
        at,
        rows: nodes.map((node: any) => ({ ...node, sector: node.sector?.name ?? null })),
      }).toEqual({
        at,
        rows: [...rows].sort((a, b) => (a.symbol < b.symbol ? -1 : 1)),
      });
    }
  });
});
