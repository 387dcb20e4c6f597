import { Stored, VersionedEntity, VersionedRecord } from '../../src/index';
import { fromFile } from '../../src/transfer/read-file';
import { describeWithSp500, readRevisions } from '../real-data/sp500';
import { useApi } from '../support/api';
import { transferOf } from './import-support';

@VersionedEntity()
class Company extends VersionedRecord {
  @Stored('text') name!: string;
  @Stored('text', { nullable: true }) sector!: string | null;
}

const OPTIONS = {
  key: 'Symbol',
  map: [
    ['Security', 'name'],
    ['Company', 'name'],
    ['GICS Sector', 'sector'],
  ],
  ignore: ['GICS Sub-Industry', 'Headquarters Location', 'Date added', 'CIK', 'Founded'],
  allowRagged: true,
  sync: true,
};

describeWithSp500('importing the history of the S&P 500', () => {
  const api = useApi({ entities: [Company] });

  test('an export at each time is that file', async () => {
    const { from, records } = transferOf(api.annals, api.space().name, 'Company');
    const revisions = readRevisions();
    expect(revisions).toHaveLength(189);
    for (const { file, at } of revisions) await from(fromFile(file, OPTIONS), { ...OPTIONS, at });

    for (const { at, rows } of revisions) {
      const expected = rows.map(({ symbol, name, sector }) => ({
        key: symbol,
        name,
        sector: sector || null,
      }));
      expect([at, await records({ asOf: at })]).toEqual([
        at,
        expected.sort((a, b) => (a.key < b.key ? -1 : 1)),
      ]);
    }
  }, 300_000);
});
