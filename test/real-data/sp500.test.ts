import { useApi } from '../support/api';
import { Company, replay, Sector } from './companies';
import { describeWithSp500, readRevisions } from './sp500';

const TABLE = `query ($at: AsOf) {
  companies(asOf: $at, first: 1000, orderBy: { key: ASC }) { nodes { symbol: key name sector { name } } }
}`;

describeWithSp500('the history of the S&P 500', () => {
  const api = useApi({ entities: [Sector, Company] });

  test('each of the 189 revisions reads back as its file', async () => {
    const { session, data } = api.space();
    const revisions = readRevisions();
    expect(revisions).toHaveLength(189);
    await replay(session, revisions);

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
