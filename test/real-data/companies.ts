import {
  Follows,
  Stored,
  VersionedEntity,
  VersionedRecord,
  type Reference,
  type Session,
} from '../../src/index';
import type { Constituent } from './sp500';

@VersionedEntity()
export class Sector extends VersionedRecord {
  @Stored('text') name!: string;
}

@VersionedEntity()
export class Company extends VersionedRecord {
  @Stored('text') name!: string;
  @Follows(() => Sector, { nullable: true }) sector!: Reference<Sector> | null;
}

/** Backfills one commit for each revision. It puts every row, and leaves Annals to find what changed. */
export async function replay(session: Session, revisions: { at: string; rows: Constituent[] }[]) {
  let before: Constituent[] = [];
  for (const { at, rows } of revisions) {
    const listed = new Set(rows.map(({ symbol }) => symbol));
    const gone = before.filter(({ symbol }) => !listed.has(symbol));
    await session.commitChanges(
      (changes) => {
        for (const name of new Set(rows.map(({ sector }) => sector))) {
          if (name !== null) changes.put(Sector, keyOf(name), { name });
        }
        for (const { symbol, name, sector } of rows) {
          changes.put(Company, symbol, { name, sector: sector === null ? null : keyOf(sector) });
        }
        for (const { symbol } of gone) changes.delete(Company, symbol);
      },
      { at },
    );
    before = rows;
  }
}

/** Some files have an empty sector or one with stray spaces, and a key cannot be empty. */
function keyOf(sector: string): string {
  return JSON.stringify(sector);
}
